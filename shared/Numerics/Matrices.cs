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
    }
}
