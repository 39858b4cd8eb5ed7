using System;

namespace NanoTiva.Qp
{
    /// <summary>
    /// The rows of one block that are held at a bound, with their multipliers. A multiplier is positive at a lower
    /// bound and negative at an upper one.
    /// </summary>
    internal sealed class WorkingSet
    {
        public const int None = -1;

        /// <summary>A row counts as met when it misses its bound by no more than this.</summary>
        public const double Tolerance = 1e-9;

        public readonly RowBlock Block;
        public readonly GramFactor Factor;

        /// <summary>Where the multipliers are heading, or the direction in which they move.</summary>
        public readonly double[] Goal;

        private readonly double[] _multipliers;
        private readonly int[] _active;

        // For each row of the block: +1 at its lower bound, −1 at its upper bound, 0 when it is not active.
        private readonly int[] _sides;

        // The rows that the last evaluation found violated, and how many of them have been handed out.
        private readonly int[] _violated;
        private int _violatedCount, _violatedTaken;

        public WorkingSet(RowBlock block)
        {
            Block = block;
            Factor = new GramFactor(block.Rank);
            Goal = new double[block.Rank];
            _multipliers = new double[block.Rank];
            _active = new int[block.Rank];
            _sides = new int[block.Gram.Length];
            _violated = new int[block.Gram.Length];
        }

        /// <summary>The most violated row of the last <see cref="Evaluate"/>, or <see cref="None"/>.</summary>
        public int Worst;

        /// <summary>By how much it misses its bound.</summary>
        public double WorstViolation;

        /// <summary>The position whose multiplier reached zero first in the last search for a step.</summary>
        public int Blocking;

        /// <summary>The multiplier of any row of the block.</summary>
        public double MultiplierOf(int row)
        {
            for (int i = 0; i < Factor.Count; i++)
            {
                if (_active[i] == row)
                {
                    return _multipliers[i];
                }
            }

            return 0;
        }

        public void Clear()
        {
            Factor.Count = 0;
            Array.Clear(_sides, 0, _sides.Length);
        }

        /// <summary>
        /// Takes up the block's new free values and bounds, keeping the active rows and their factor.
        /// </summary>
        public void Restart()
        {
            int n = Factor.Count;
            for (int i = 0; i < n; i++)
            {
                Factor.Right[i] = Gap(_active[i], _sides[_active[i]]);
            }

            _violatedCount = 0;
            Factor.Work = n;
            Factor.ForwardSubstitute();
        }

        public int ViolatedSide(int row) => Block.Values[row] < Block.Lower[row] ? 1 : -1;

        /// <summary>The next violated row that has not been added, or <see cref="None"/>.</summary>
        public int NextViolated()
        {
            while (_violatedTaken < _violatedCount)
            {
                int row = _violated[_violatedTaken++];
                if (_sides[row] == 0)
                {
                    return row;
                }
            }

            return None;
        }

        public void ForgetViolated() => _violatedCount = 0;

        /// <summary>Prepares to add a violated row, and returns its pivot within this block.</summary>
        public double Propose(int row) =>
            Factor.Propose(Block.Gram, row, _active, Block.Link[row], Gap(row, ViolatedSide(row)));

        /// <summary>Adds the row last proposed.</summary>
        public void Accept(int row, double multiplier)
        {
            int position = Factor.Count++;
            _active[position] = row;
            _multipliers[position] = multiplier;
            _sides[row] = ViolatedSide(row);
        }

        public void DropBlocking()
        {
            int position = Blocking, following = Factor.Count - position - 1;
            _sides[_active[position]] = 0;
            Array.Copy(_active, position + 1, _active, position, following);
            Array.Copy(_multipliers, position + 1, _multipliers, position, following);
            Factor.Remove(position);
        }

        /// <summary>
        /// The longest step, up to a limit, along Goal − recede·λ that keeps every multiplier's sign.
        /// </summary>
        /// <param name="recede">1 when Goal is a point to move to, 0 when it is a direction.</param>
        /// <param name="noise">Entries of Goal no larger than this are taken for rounding error.</param>
        /// <param name="limit">The step to return when nothing blocks sooner.</param>
        public double LongestStep(double recede, double noise, double limit)
        {
            double[] goal = Goal, multipliers = _multipliers;
            int[] active = _active, sides = _sides;
            int n = Factor.Count, work = n;
            Blocking = None;
            for (int i = 0; i < n; i++)
            {
                int side = sides[active[i]];
                double heading = side * goal[i];
                if (heading < -noise)
                {
                    double held = side * multipliers[i];
                    double step = held <= 0 ? 0 : held / (recede * held - heading);
                    work += 3;
                    if (step <= limit)
                    {
                        limit = step;
                        Blocking = i;
                    }
                }
            }

            Factor.Work += work;
            return limit;
        }

        public void ScaleGoal(double factor)
        {
            for (int i = 0; i < Factor.Count; i++)
            {
                Goal[i] *= factor;
            }

            Factor.Work += Factor.Count;
        }

        /// <summary>λ += step·(Goal − recede·λ).</summary>
        public void Move(double recede, double step)
        {
            double[] goal = Goal, multipliers = _multipliers;
            double kept = 1 - step * recede;
            int n = Factor.Count;
            for (int i = 0; i < n; i++)
            {
                multipliers[i] = kept * multipliers[i] + step * goal[i];
            }

            Factor.Work += 2 * n;
        }

        /// <summary>
        /// Takes Goal for the multipliers, computes every row's value and finds those violated. The sum of the
        /// values is returned, so that one test shows whether all are finite.
        /// </summary>
        public double Evaluate(double pull)
        {
            double[][] gram = Block.Gram;
            double[] free = Block.Free, link = Block.Link, lower = Block.Lower, upper = Block.Upper;
            double[] values = Block.Values, multipliers = _multipliers;
            int[] active = _active, sides = _sides;
            int n = Factor.Count, rows = values.Length, activeAhead = n;
            double sum = 0;
            Worst = None;
            WorstViolation = 0;
            _violatedCount = _violatedTaken = 0;
            Array.Copy(Goal, multipliers, n);
            for (int i = 0; i < rows; i++)
            {
                if (activeAhead != 0 && sides[i] != 0)
                {
                    values[i] = sides[i] > 0 ? lower[i] : upper[i];
                    activeAhead--;
                    continue;
                }

                double[] gramRow = gram[i];
                double value = free[i] + pull * link[i];
                if (activeAhead == 0)
                {
                    // The usual case, since active rows come early in the horizon: no entry is above the diagonal.
                    // The loops count down, which is two instructions fewer a pass on the interpreter.
                    for (int j = n; j != 0;)
                    {
                        value += gramRow[active[--j]] * multipliers[j];
                    }
                }
                else
                {
                    for (int j = n; j != 0;)
                    {
                        int other = active[--j];
                        value += (other < i ? gramRow[other] : gram[other][i]) * multipliers[j];
                    }
                }

                sum += values[i] = value;
                if (value < lower[i] || upper[i] < value)
                {
                    NoteViolated(i, value < lower[i] ? lower[i] - value : value - upper[i]);
                }
            }

            Factor.Work += (rows - n) * (n + 4);
            return sum;
        }

        private void NoteViolated(int row, double violation)
        {
            if (violation <= Tolerance)
            {
                return;
            }

            _violated[_violatedCount++] = row;
            if (WorstViolation < violation)
            {
                WorstViolation = violation;
                Worst = row;
            }
        }

        private double Gap(int row, int side) => (side > 0 ? Block.Lower[row] : Block.Upper[row]) - Block.Free[row];
    }
}
