using System;
using NanoTiva.Numerics;

namespace NanoTiva.Qp
{
    /// <summary>
    /// The dual active-set method for a general QP. <see cref="ActiveSetSolver"/> takes the same steps on a Gram
    /// matrix, which is the least work for the controller's rows but squares their condition number. A user's rows
    /// may be nearly dependent, so this one keeps orthogonal factors.
    /// </summary>
    internal sealed class DenseSolver
    {
        private const int None = DenseConstraints.None;
        private const double Rounding = DenseConstraints.Rounding;

        // A row is independent of the active ones, with no further test, if this share of its size is.
        private const double ClearlyIndependent = 1e-4;

        // A violation is real, with no further test, if it is this share of the distance that the point has come.
        private const double ClearlyViolated = 1e-10;

        // Rows that repeat each other, such as two forms of one equality, may disagree by this share of their terms.
        private const double Contradiction = 1e-9;

        // An active row with less than this share of a combination is in it only by rounding error.
        private const double NoiseWeight = 1e-11;

        // The share of the point's travel that is first tolerated when the search goes round in circles.
        private const double LeastTolerance = 1e-16;

        private readonly DenseConstraints _constraints;
        private readonly OrthogonalFactor _factor;

        // The active rows in the factor's order; their multipliers, which always have the right signs; and where
        // those are heading, or the direction in which they move.
        private readonly int[] _active;
        private readonly double[] _multipliers, _goal;

        // How many of the active rows, from the first on, are equalities.
        private int _leadingEqualities;

        // A violated row that waits to enter, with its side and the multiplier that it has gathered meanwhile.
        private int _entering, _enteringSide;
        private double _enteringMultiplier;

        // Rows added and dropped since the point was last computed afresh, and the highest dual cost at such a time.
        private int _added, _dropped;
        private double _highestCost;

        // Whether the constraints have been evaluated at the present point.
        private bool _evaluated;

        // The distance by which a row may be violated. It is zero until the search goes round in circles.
        private double _tolerated;

        public DenseSolver(DenseConstraints constraints, OrthogonalFactor factor)
        {
            _constraints = constraints;
            _factor = factor;
            int n = factor.Point.Length;
            _active = new int[n];
            _multipliers = new double[n];
            _goal = new double[n];
        }

        /// <summary>The rows added since the last <see cref="Reset"/>.</summary>
        public int Updates;

        private int Changes => _added + _dropped;

        public double MultiplierOf(int row)
        {
            for (int i = 0; _constraints.Sides[row] != 0; i++)
            {
                if (_active[i] == row)
                {
                    return _multipliers[i];
                }
            }

            return 0;
        }

        /// <summary>Forgets the active rows, so that the next solve starts cold.</summary>
        public void Reset(Cholesky hessian)
        {
            Array.Clear(_constraints.Sides, 0, _constraints.Sides.Length);
            _factor.Reset(hessian);
            Updates = 0;
        }

        /// <summary>Solves for the constraints' present bounds, from the rows that are active now.</summary>
        public QpStatus Solve(double[] linear, long workLimit)
        {
            Start(linear, workLimit);

            // The search stops only just after a row has entered or left, so that even a small limit makes progress.
            while (_factor.Work < workLimit || _entering != None || Changes == 0)
            {
                if (_entering != None)
                {
                    QpStatus status = Enter();
                    if (status != QpStatus.Optimal)
                    {
                        return status;
                    }
                }
                else if (_evaluated || StepToPoint())
                {
                    double certain = ClearlyViolated * _factor.Travel;
                    int row = _constraints.FindWorst(_factor.Point, _tolerated, certain);
                    bool doubtful = row == None || _constraints.Distance(row) <= certain;
                    if (Changes > (doubtful ? 0 : _active.Length + _constraints.Sides.Length))
                    {
                        bool dropped = _dropped > 0;
                        Recompute(linear);
                        CheckProgress(dropped);
                    }
                    else if (row == None)
                    {
                        return QpStatus.Optimal;
                    }
                    else
                    {
                        Choose(row, _constraints.ViolatedSide(row));
                    }
                }
            }

            return QpStatus.WorkLimit;
        }

        private void Start(double[] linear, long workLimit)
        {
            int[] sides = _constraints.Sides;
            for (int i = _factor.Count - 1; i >= 0; i--)
            {
                // An equality's multiplier may have changed sign, and the row may now be an inequality.
                int row = _active[i];
                sides[row] = _multipliers[i] < 0 ? -1 : 0 < _multipliers[i] ? 1 : sides[row];
                if (!_constraints.HasBound(row, sides[row]))
                {
                    Drop(i);
                }
            }

            Recompute(linear);
            _entering = None;
            _tolerated = 0;
            _highestCost = -1;
            _factor.Work = 0;
            if (_factor.Count == 0)
            {
                AddEqualities(workLimit);
            }

            _leadingEqualities = 0;
            while (_leadingEqualities < _factor.Count && _constraints.IsEquality(_active[_leadingEqualities]))
            {
                _leadingEqualities++;
            }
        }

        // Equalities are active at the solution, so they can enter with no search. One that nearly depends on the
        // others waits until it is violated.
        private void AddEqualities(long workLimit)
        {
            DenseConstraints constraints = _constraints;
            for (int row = 0; row < constraints.Sides.Length && _factor.Work < workLimit; row++)
            {
                double independent = constraints.IsEquality(row) ? _factor.Propose(constraints.Rows, row) : 0;
                if (ClearlyIndependent * constraints.Sizes[row] < independent)
                {
                    Choose(row, 1);
                    Add(independent, constraints.Gap(row, 1, _factor.Point));
                }
            }
        }

        // Moves the multipliers to those that hold the point, and evaluates the rows there. False if a multiplier
        // reached zero on the way, so that its row has left.
        private bool StepToPoint()
        {
            // An equality never leaves, so its multiplier is needed only at a point that may be the solution.
            _factor.FindMultipliers(_goal, Changes == 0 ? 0 : _leadingEqualities);
            if (StepAndDrop(1, 1, out _))
            {
                return false;
            }

            Array.Copy(_goal, _multipliers, _factor.Count);
            _constraints.Evaluate(_factor.Point);
            _factor.Work += _constraints.Rows.Entries + _constraints.Sides.Length;
            _evaluated = true;
            return true;
        }

        private void Choose(int row, int side)
        {
            _entering = row;
            _enteringSide = side;
            _enteringMultiplier = 0;
        }

        // Computes the point afresh, without the error that the steps to it have left. The second shift on to the
        // active rows is a step of iterative refinement.
        private void Recompute(double[] linear)
        {
            _factor.Restart(linear);
            for (int shift = 0; shift < 2; shift++)
            {
                for (int i = 0; i < _factor.Count; i++)
                {
                    _goal[i] = ActiveGap(i);
                }

                _factor.Shift(_goal);
            }

            _added = _dropped = 0;
            _evaluated = false;
        }

        // In exact arithmetic every step raises the dual cost. A search that drops rows for no gain is chasing
        // rounding error, and stops once it tolerates enough.
        private void CheckProgress(bool dropped)
        {
            double cost = _factor.DualCost;
            if (dropped && cost <= _highestCost)
            {
                _tolerated = Real.Max(4 * _tolerated, LeastTolerance * _factor.Travel);
            }

            _highestCost = Real.Max(_highestCost, cost);
        }

        // Adds the entering row, or excuses it, or makes room for it. Optimal means that the search goes on.
        private QpStatus Enter()
        {
            DenseConstraints constraints = _constraints;
            int row = _entering, side = _enteringSide;
            double[] point = _factor.Point, weights = _goal;
            double independent = _factor.Propose(constraints.Rows, row), size = constraints.Sizes[row];
            double gap = constraints.Gap(row, side, point);
            if (ClearlyIndependent * size < independent)
            {
                return Add(independent, gap);
            }

            // The row is close to a combination of the active ones, so it inherits their errors, each multiplied by
            // its weight in that combination. The margin is what it would miss by if they met their bounds exactly.
            _factor.FindCombination(weights);
            double margin = side * gap, terms = constraints.Rows.AbsoluteDot(row, point), residual = 0;
            for (int i = 0; i < _factor.Count; i++)
            {
                double weight = Real.Abs(weights[i]), missed = ActiveGap(i);
                margin -= side * weights[i] * missed;
                terms += weight * constraints.Rows.AbsoluteDot(_active[i], point);
                size += weight * constraints.Sizes[_active[i]];
                residual += Real.Abs(missed) / constraints.Sizes[_active[i]];
            }

            if (margin <= Rounding * terms + Contradiction * size * residual)
            {
                return Excuse();
            }

            if (Rounding * size < independent)
            {
                return Add(independent, gap);
            }

            // The row depends on the active ones, so its multiplier can grow while theirs move to leave the point
            // where it is, until one of them reaches zero. If none does, the rows contradict each other.
            for (int i = 0; i < _factor.Count; i++)
            {
                bool noise = Real.Abs(weights[i]) * constraints.Sizes[_active[i]] <= NoiseWeight * size;
                weights[i] *= noise ? 0 : -side;
            }

            if (StepAndDrop(0, double.MaxValue, out double step))
            {
                _enteringMultiplier += side * step;
                return QpStatus.Optimal;
            }

            return margin <= Contradiction * Real.Min(terms, constraints.Rows.Norm(row) * Vectors.Norm(point))
                ? Excuse()
                : ProvesInfeasible(weights) ? QpStatus.Infeasible : QpStatus.IllConditioned;
        }

        // Farkas' lemma needs the weighted rows to cancel. That is checked on A itself, since an ill-conditioned H
        // can make rows look parallel that are not.
        private bool ProvesInfeasible(double[] weights)
        {
            ConstraintMatrix rows = _constraints.Rows;
            double[] sum = _factor.Proposed;
            double size = rows.Norm(_entering);
            Array.Clear(sum, 0, sum.Length);
            rows.AddTo(sum, _enteringSide, _entering);
            for (int i = 0; i < _factor.Count; i++)
            {
                rows.AddTo(sum, weights[i], _active[i]);
                size += Real.Abs(weights[i]) * rows.Norm(_active[i]);
            }

            return Vectors.Norm(sum) < Contradiction * size;
        }

        private double ActiveGap(int position)
        {
            int row = _active[position];
            _factor.Work += _constraints.Rows.EntriesOf(row);
            return _constraints.Gap(row, _constraints.Sides[row], _factor.Point);
        }

        private QpStatus Add(double independent, double gap)
        {
            _active[_factor.Count] = _entering;
            _multipliers[_factor.Count] = _enteringMultiplier;
            _constraints.Sides[_entering] = _enteringSide;
            _factor.Accept(independent, gap);
            _entering = None;
            _evaluated = false;
            _added++;
            Updates++;
            return QpStatus.Optimal;
        }

        private QpStatus Excuse()
        {
            _constraints.Excuse(_entering);
            _entering = None;
            return QpStatus.Optimal;
        }

        // Moves the multipliers along goal − recede·λ until one reaches zero, and drops its row. False, with no move,
        // if none does within the limit. An equality's multiplier may have either sign.
        private bool StepAndDrop(double recede, double limit, out double step)
        {
            double[] goal = _goal, multipliers = _multipliers;
            int count = _factor.Count, blocking = None;
            step = limit;
            for (int i = 0; i < count; i++)
            {
                int side = _constraints.Sides[_active[i]];
                double heading = side * goal[i], held = side * multipliers[i];
                if (heading < 0 && !_constraints.IsEquality(_active[i]))
                {
                    double reach = held <= 0 ? 0 : held / (recede * held - heading);
                    blocking = reach <= step ? i : blocking;
                    step = Real.Min(step, reach);
                }
            }

            if (blocking == None)
            {
                return false;
            }

            for (int i = 0; i < count; i++)
            {
                multipliers[i] += step * (goal[i] - recede * multipliers[i]);
            }

            Drop(blocking);
            return true;
        }

        private void Drop(int position)
        {
            int following = _factor.Count - position - 1;
            _constraints.Sides[_active[position]] = 0;
            Array.Copy(_active, position + 1, _active, position, following);
            Array.Copy(_multipliers, position + 1, _multipliers, position, following);
            _factor.Remove(position);
            _evaluated = false;
            _dropped++;
        }
    }
}
