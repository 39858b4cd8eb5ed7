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

        /// <summary>u at the last evaluation, and x after <see cref="Finish"/>.</summary>
        public readonly double[] Point;

        // The rounding error of a sum, as a share of the sizes of its terms.
        private const double Rounding = 1e-13;

        // A search that goes round in circles is chasing rounding error, so the allowance for that grows with time.
        private const double MostRounding = 1e-8;

        // A solution may miss a bound by this share of its own length.
        private const double Acceptable = 1e-6;

        // A row that depends on the active ones inherits their error, some times over.
        private const double Inherited = 16;

        private readonly double[][] _rows;
        private readonly double[] _lower, _upper, _violations;

        // The distance in x that goes with a violation of one, for each row.
        private readonly double[] _distances;

        // The unconstrained optimum, and how large an error each entry of the point may have.
        private readonly double[] _free, _errors;
        private double _freeNorm, _rounding;
        private int _evaluations;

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
            _distances = new double[rows];
            Point = new double[variables];
            _free = new double[variables];
            _errors = new double[variables];
        }

        /// <summary>A violation to put up with, as a share of the sizes of the terms in the row's value.</summary>
        public double Slack;

        public double PointNorm => Norm(Point);

        public override int MostWork => 2 * (_rows.Length + Rank + 1) * (Rank + 1);

        public void SetRow(int index, double[] coefficients, Cholesky hessian)
        {
            double[] row = _rows[index];
            hessian.SolveLower(coefficients, row, Rank);
            double length = Norm(row), given = Norm(coefficients);
            double scale = Scales[index] = length == 0 ? 1 : 1 / length;
            _distances[index] = given == 0 ? 1 : length / given;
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

            _freeNorm = Norm(_free);
            _rounding = Rounding;
            _evaluations = 0;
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

        /// <summary>
        /// Moves the point back on to the active rows, by one step of iterative refinement, and turns it into x. False
        /// if that misses a bound by more than is acceptable in the user's own space.
        /// </summary>
        public bool Finish(WorkingSet set, Cholesky hessian)
        {
            GramFactor factor = set.Factor;
            for (int j = 0; j < factor.Count; j++)
            {
                int row = set.Active[j];
                factor.Right[j] = Bound(row, set.Sides[row]) - Vectors.Dot(_rows[row], Point, Rank);
            }

            factor.ForwardSubstitute();
            factor.BackSubstitute(factor.Right, 0, set.Goal);
            for (int j = 0; j < factor.Count; j++)
            {
                Vectors.Add(Point, set.Goal[j], _rows[set.Active[j]], Rank);
            }

            double worst = 0;
            bool allZero = true;
            for (int i = 0; i < _rows.Length; i++)
            {
                double value = Vectors.Dot(_rows[i], Point, Rank);
                int side = set.Sides[i] != 0 ? set.Sides[i] : value < _lower[i] ? 1 : _upper[i] < value ? -1 : 0;
                if (side != 0)
                {
                    worst = Real.Max(worst, _distances[i] * Real.Abs(Bound(i, side) - value));
                    allZero &= Bound(i, side) == 0;
                }
            }

            // A solution near zero is no measure, and the unconstrained optimum's rounding stands in for it. That may
            // be large only where no bound gives the solution a scale of its own.
            hessian.SolveUpper(Point);
            hessian.SolveUpper(_free);
            double noise = Rounding * Norm(_free);
            return worst <= Acceptable * PointNorm + (allZero ? noise : Real.Min(noise, Acceptable));
        }

        public override double Gap(int row, int side) => Bound(row, side) - Vectors.Dot(_rows[row], _free, Rank);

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
            _rounding = ++_evaluations % (Rank + _rows.Length + 1) == 0 && _rounding < MostRounding
                ? 10 * _rounding
                : _rounding;
            set.Factor.Work += (count + _rows.Length) * (Rank + 1);
            if (0 < most && most <= (_rounding + Slack) * size + Inherited * residual)
            {
                most = WorstBeyondItsError(set, out worst);
            }

            if (0 < most)
            {
                set.NoteViolated(0 < _violations[worst] ? worst : ~worst, most);
            }

            return size;
        }

        private static double Norm(double[] vector) => Real.Sqrt(Vectors.Dot(vector, vector, vector.Length));

        private double Bound(int row, int side) => side > 0 ? _lower[row] : _upper[row];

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

                _errors[k] = _rounding * terms + Slack * Real.Abs(Point[k]);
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
