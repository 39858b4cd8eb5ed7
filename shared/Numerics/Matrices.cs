namespace NanoTiva.Numerics
{
    /// <summary>Matrices are arrays of rows, because nanoCLR cannot load a two-dimensional array.</summary>
    internal static class Matrices
    {
        public static double[][] Zeros(int rows, int columns)
        {
            var matrix = new double[rows][];
            for (int i = 0; i < rows; i++)
            {
                matrix[i] = new double[columns];
            }

            return matrix;
        }

        /// <summary>A lower triangle with its diagonal: row i has i + 1 entries.</summary>
        public static double[][] Triangle(int rows)
        {
            var matrix = new double[rows][];
            for (int i = 0; i < rows; i++)
            {
                matrix[i] = new double[i + 1];
            }

            return matrix;
        }
    }
}
