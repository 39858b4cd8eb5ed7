using System;
using NanoTiva.Numerics;

namespace NanoTiva.Qp
{
    /// <summary>
    /// A copy of the rows of A. A row that is mostly zeros, such as a bound on one variable, keeps only its other
    /// entries, so that it costs no more than it would in a solver that takes such bounds apart.
    /// </summary>
    internal sealed class ConstraintMatrix
    {
        /// <summary>The multiply-adds of a product with every row.</summary>
        public readonly int Entries;

        // An entry that is looked up by its column takes about as long as this many in a whole row.
        private const int SparseCost = 4;

        // Null for a sparse row, whose entries are in _values and _columns from _starts[row] to _starts[row + 1].
        private readonly double[][] _whole;
        private readonly double[] _values;
        private readonly int[] _columns, _starts;

        public ConstraintMatrix(double[][] rows)
        {
            _whole = new double[rows.Length][];
            int[] starts = _starts = new int[rows.Length + 1];
            int sparse = 0;
            for (int i = 0; i < rows.Length; i++)
            {
                int n = rows[i].Length, entries = n - Vectors.CountZeros(rows[i]);
                if (SparseCost * entries <= n + SparseCost)
                {
                    sparse += entries;
                }
                else
                {
                    Array.Copy(rows[i], _whole[i] = new double[n], n);
                    Entries += n;
                }

                starts[i + 1] = sparse;
            }

            Entries += sparse;
            double[] values = _values = new double[sparse];
            int[] columns = _columns = new int[sparse];
            for (int i = 0; i < rows.Length; i++)
            {
                double[] row = rows[i];
                for (int column = 0, at = starts[i], end = starts[i + 1]; at < end; column++)
                {
                    if (row[column] != 0)
                    {
                        values[at] = row[column];
                        columns[at++] = column;
                    }
                }
            }
        }

        /// <summary>The multiply-adds of a product with one row.</summary>
        public int EntriesOf(int row) => _whole[row] != null ? _whole[row].Length : _starts[row + 1] - _starts[row];

        public double Dot(int row, double[] x)
        {
            double[] whole = _whole[row];
            if (whole != null)
            {
                return Vectors.Dot(whole, 0, x, whole.Length);
            }

            double sum = 0;
            for (int at = _starts[row], end = _starts[row + 1]; at < end; at++)
            {
                sum += _values[at] * x[_columns[at]];
            }

            return sum;
        }

        /// <summary>result = A·x.</summary>
        public void Multiply(double[] x, double[] result)
        {
            double[][] whole = _whole;
            double[] values = _values;
            int[] columns = _columns, starts = _starts;
            for (int i = 0, at = 0; i < whole.Length; i++)
            {
                double sum = whole[i] == null ? 0 : Vectors.Dot(whole[i], 0, x, x.Length);
                for (int end = starts[i + 1]; at < end; at++)
                {
                    sum += values[at] * x[columns[at]];
                }

                result[i] = sum;
            }
        }

        /// <summary>result = matrix·row.</summary>
        public void Transform(int row, double[][] matrix, double[] result)
        {
            double[] whole = _whole[row];
            for (int i = 0; i < matrix.Length; i++)
            {
                result[i] = whole == null ? 0 : Vectors.Dot(matrix[i], 0, whole, whole.Length);
            }

            for (int at = _starts[row]; at < _starts[row + 1]; at++)
            {
                double value = _values[at];
                int column = _columns[at];
                for (int i = 0; i < matrix.Length; i++)
                {
                    result[i] += value * matrix[i][column];
                }
            }
        }

        /// <summary>Σ |a·x| over a row's entries.</summary>
        public double AbsoluteDot(int row, double[] x)
        {
            double sum = _whole[row] != null ? Vectors.AbsoluteDot(_whole[row], x) : 0;
            for (int at = _starts[row]; at < _starts[row + 1]; at++)
            {
                sum += Real.Abs(_values[at] * x[_columns[at]]);
            }

            return sum;
        }

        public double Norm(int row)
        {
            double sum = 0;
            for (int at = _starts[row]; at < _starts[row + 1]; at++)
            {
                sum += _values[at] * _values[at];
            }

            return _whole[row] != null ? Vectors.Norm(_whole[row]) : Vectors.Sqrt(sum);
        }

        /// <summary>target += scale·row.</summary>
        public void AddTo(double[] target, double scale, int row)
        {
            if (_whole[row] != null)
            {
                Vectors.Add(target, scale, _whole[row]);
            }

            for (int at = _starts[row]; at < _starts[row + 1]; at++)
            {
                target[_columns[at]] += scale * _values[at];
            }
        }
    }
}
