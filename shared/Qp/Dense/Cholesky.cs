using System;
using NanoTiva.Numerics;

namespace NanoTiva.Qp
{
    /// <summary>H = Uᵀ·U, for an H that is given whole or as either of its triangles.</summary>
    internal sealed class Cholesky
    {
        /// <summary>Optimal when there is a factor, and otherwise what is wrong with H.</summary>
        public readonly QpStatus Status;

        // A share of the pivot's own diagonal entry.
        private const double SmallestPivot = 1e-14;

        // How far H[i][j] and H[j][i] may differ, as a share of √(H[i][i]·H[j][j]). It lets through the rounding of
        // a matrix that was computed in single precision. Their mean is used, which gives the same cost.
        private const double Asymmetry = 1e-6;

        private readonly int _size;

        // U's rows, one after another. Each begins at the diagonal, and holds that entry's reciprocal.
        private readonly double[] _upper;

        public Cholesky(double[][] hessian)
        {
            _size = hessian.Length;
            _upper = new double[_size * (_size + 1) / 2];
            bool symmetric = Read(hessian);
            Status = !Real.IsFinite(Vectors.Norm(_upper)) ? QpStatus.NotFinite
                : !symmetric ? QpStatus.NotSymmetric
                : Factorise() ? QpStatus.Optimal : QpStatus.NotConvex;
        }

        /// <summary>Writes U⁻ᵀ, whose rows have unit length and are orthogonal in the inner product xᵀHy.</summary>
        public void Invert(double[][] inverse)
        {
            double[] upper = _upper;
            int n = _size;
            for (int i = 0, diagonal = 0; i < n; diagonal += n - i, i++)
            {
                double[] row = inverse[i];
                Array.Clear(row, 0, n);
                double reciprocal = row[i] = upper[diagonal];
                for (int j = 0, at = i; j < i; j++, at += n - j)
                {
                    // Row j ends at its diagonal. Taking in some of the zeros after it fills whole vector registers.
                    if (upper[at] != 0)
                    {
                        Vectors.Add(row, 0, -reciprocal * upper[at], inverse[j], 0, (j | 3) < n ? (j | 3) + 1 : n);
                    }
                }
            }
        }

        // False if H has entries on both sides of its diagonal that do not mirror each other.
        private bool Read(double[][] hessian)
        {
            double[] upper = _upper;
            bool anyAbove = false, anyBelow = false, mirrored = true;
            for (int i = 0, at = 0; i < hessian.Length; i++)
            {
                double[] row = hessian[i];
                upper[at++] = row[i];
                for (int j = i + 1; j < row.Length; j++)
                {
                    double above = row[j], below = hessian[j][i], difference = above - below;
                    upper[at++] = 0.5 * (above + below);
                    if (difference != 0 || !(anyAbove && anyBelow))
                    {
                        anyAbove |= above != 0;
                        anyBelow |= below != 0;
                        mirrored &= difference * difference <= Asymmetry * Asymmetry * Real.Abs(row[i] * hessian[j][j]);
                    }
                }
            }

            // A lone triangle stands for both, so the mean with the empty one is half of what it should be.
            for (int i = 0, at = 0; i < _size && anyAbove != anyBelow; at += _size - i, i++)
            {
                Vectors.Add(upper, at + 1, 1, upper, at + 1, _size - i - 1);
            }

            return mirrored || anyAbove != anyBelow;
        }

        private bool Factorise()
        {
            double[] upper = _upper;
            int n = _size;
            for (int i = 0, diagonal = 0; i < n; diagonal += n - i, i++)
            {
                double given = upper[diagonal];
                for (int j = 0, at = i; j < i; j++, at += n - j)
                {
                    if (upper[at] != 0)
                    {
                        Vectors.Add(upper, diagonal, -upper[at], upper, at, n - i);
                    }
                }

                if (!(SmallestPivot * Real.Abs(given) < upper[diagonal]))
                {
                    return false;
                }

                double reciprocal = upper[diagonal] = 1 / Vectors.Sqrt(upper[diagonal]);
                for (int at = diagonal + 1; at < diagonal + n - i; at++)
                {
                    upper[at] *= reciprocal;
                }
            }

            return true;
        }
    }
}
