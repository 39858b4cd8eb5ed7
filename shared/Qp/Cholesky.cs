using NanoTiva.Numerics;

namespace NanoTiva.Qp
{
    /// <summary>H = L·Lᵀ, for a symmetric H of which only the lower triangle is read.</summary>
    internal sealed class Cholesky
    {
        private const double SmallestPivot = 1e-14;

        // Each row ends with the reciprocal of its diagonal entry.
        private readonly double[][] _lower;

        public Cholesky(int size)
        {
            _lower = Matrices.Triangle(size);
        }

        /// <summary>False if the matrix is not positive definite.</summary>
        public bool Factorise(double[][] matrix)
        {
            for (int i = 0; i < _lower.Length; i++)
            {
                double[] row = _lower[i];
                SolveLower(matrix[i], row, i);
                double diagonal = matrix[i][i], pivot = diagonal - Vectors.Dot(row, row, i);
                if (!(SmallestPivot * Real.Abs(diagonal) < pivot))
                {
                    return false;
                }

                row[i] = 1 / Real.Sqrt(pivot);
            }

            return true;
        }

        /// <summary>result = L⁻¹·vector, over the first entries.</summary>
        public void SolveLower(double[] vector, double[] result, int count)
        {
            for (int i = 0; i < count; i++)
            {
                double[] row = _lower[i];
                result[i] = (vector[i] - Vectors.Dot(row, result, i)) * row[i];
            }
        }

        /// <summary>Replaces a vector by L⁻ᵀ times it.</summary>
        public void SolveUpper(double[] vector)
        {
            for (int i = _lower.Length - 1; i >= 0; i--)
            {
                vector[i] *= _lower[i][i];
                Vectors.Add(vector, -vector[i], _lower[i], i);
            }
        }
    }
}
