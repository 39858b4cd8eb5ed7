using System;
using NanoTiva.Numerics;

namespace NanoTiva.Qp
{
    /// <summary>
    /// The rows of a general QP in the variables u = Lᵀx, in which the Hessian is the identity. Each row has unit
    /// length there and each tolerance is relative, so the units of x, of the cost and of the rows do not matter.
    /// </summary>
    internal sealed class DenseRows : RowBlock
    {
        /// <summary>What each of the user's rows was multiplied by.</summary>
        public readonly double[] Scales;

        /// <summary>u at the last evaluation.</summary>
        public readonly double[] Point;

        // The rounding error of a sum, as a share of the sizes of its terms.
        private const double Rounding = 1e-13;

        // A row that depends on the active ones inherits their error, some times over.
        private const double Inherited = 16;

        private readonly double[][] _rows;
        private readonly double[] _lower, _upper, _violations;

        // The unconstrained optimum, and how large an error each entry of the point may have.
        private readonly double[] _free, _errors;
        private double _freeNorm;

        // The furthest that an active row was from its bound at the last evaluation.
        private double _residual;

        public DenseRows(int rows, int variables)
            : base(rows, variables)
        {
            _rows = Matrices.Zeros(rows, variables);
            Scales = new double[rows];
            _lower = new double[rows];
            _upper = new double[rows];
            _violations = new double[rows];
            Point = new double[variables];
            _free = new double[variables];
            _errors = new double[variables];
        }

        /// <summary>A violation to put up with, as a share of the sizes of the terms in the row's value.</summary>
        public double Slack;

        public double PointNorm => Real.Sqrt(Vectors.Dot(Point, Point, Rank));

        public override int MostWork => 2 * (_rows.Length + Rank + 1) * (Rank + 1);

        public void SetRow(int index, double[] coefficients, Cholesky hessian)
        {
            double[] row = _rows[index];
            hessian.SolveLower(coefficients, row, Rank);
            double length = Real.Sqrt(Vectors.Dot(row, row, Rank));
            double scale = Scales[index] = length == 0 ? 1 : 1 / length;
            for (int k = 0; k < row.Length; k++)
            {
                row[k] *= scale;
            }
        }

        /// <summary>Takes a new linear term and bounds. False if some row's bounds cross.</summary>
        public bool Pose(double[] linear, double[] lower, double[] upper, Cholesky hessian)
        {
            hessian.SolveLower(linear, _free, Rank);
            for (int k = 0; k < Rank; k++)
            {
                _free[k] = -_free[k];
            }

            _freeNorm = Real.Sqrt(Vectors.Dot(_free, _free, Rank));
            bool ordered = true;
            for (int i = 0; i < _rows.Length; i++)
            {
                ordered &= lower[i] <= upper[i];
                _lower[i] = lower[i] <= -Unbounded ? -Unbounded : lower[i] * Scales[i];
                _upper[i] = Unbounded <= upper[i] ? Unbounded : upper[i] * Scales[i];
            }

            return ordered;
        }

        /// <summary>Whether an active row misses its bound by more than rounding and this share of u.</summary>
        public bool Misses(double share) => share * PointNorm + Rounding * _freeNorm < _residual;

        public override double Gap(int row, int side) =>
            (side > 0 ? _lower[row] : _upper[row]) - Vectors.Dot(_rows[row], _free, Rank);

        public override double GramColumn(WorkingSet set, int row, double[] column)
        {
            int count = set.Factor.Count;
            for (int j = 0; j < count; j++)
            {
                column[j] = Vectors.Dot(_rows[set.Active[j]], _rows[row], Rank);
            }

            set.Factor.Work += (count + 2) * Rank;
            return Vectors.Dot(_rows[row], _rows[row], Rank);
        }

        // Only the worst row is reported. In a general QP the others seldom stay once it has entered.
        public override double Evaluate(WorkingSet set, double pull)
        {
            int count = set.Factor.Count, worst = 0;
            double size = _freeNorm, residual = 0, most = 0;
            Array.Copy(_free, Point, Rank);
            for (int j = 0; j < count; j++)
            {
                Vectors.Add(Point, set.Multipliers[j], _rows[set.Active[j]], Rank);
                size += Real.Abs(set.Multipliers[j]);
            }

            for (int i = 0; i < _rows.Length; i++)
            {
                double value = Vectors.Dot(_rows[i], Point, Rank), under = _lower[i] - value, over = value - _upper[i];
                int side = set.Sides[i];
                _violations[i] = side != 0 ? 0 : 0 < under ? under : 0 < over ? -over : 0;
                if (side != 0)
                {
                    residual = Real.Max(residual, Real.Abs(side > 0 ? under : over));
                }
                else if (most < under || most < over)
                {
                    most = Real.Max(under, over);
                    worst = i;
                }
            }

            _residual = residual;
            set.Factor.Work += (count + _rows.Length) * (Rank + 1);
            if (0 < most && most <= (Rounding + Slack) * size + Inherited * residual)
            {
                most = WorstBeyondItsError(set, out worst);
            }

            if (0 < most)
            {
                set.NoteViolated(0 < _violations[worst] ? worst : ~worst, most);
            }

            return size;
        }

        // The whole point's size is too coarse a measure for a row that touches only its small entries.
        private double WorstBeyondItsError(WorkingSet set, out int worst)
        {
            int count = set.Factor.Count;
            for (int k = 0; k < Rank; k++)
            {
                double terms = Real.Abs(_free[k]);
                for (int j = 0; j < count; j++)
                {
                    terms += Real.Abs(set.Multipliers[j] * _rows[set.Active[j]][k]);
                }

                _errors[k] = Rounding * terms + Slack * Real.Abs(Point[k]);
            }

            double most = 0;
            worst = 0;
            for (int i = 0; i < _rows.Length; i++)
            {
                double violation = Real.Abs(_violations[i]), error = Inherited * _residual;
                for (int k = 0; k < Rank && most < violation; k++)
                {
                    error += Real.Abs(_rows[i][k]) * _errors[k];
                }

                if (most < violation && error < violation)
                {
                    most = violation;
                    worst = i;
                }
            }

            set.Factor.Work += (count + _rows.Length) * Rank;
            return most;
        }
    }
}
