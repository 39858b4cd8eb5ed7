using System;

namespace NanoTiva.Qp
{
    /// <summary>
    /// The rows of one block that are held at a bound, with their multipliers. A multiplier is positive at a lower
    /// bound and negative at an upper one.
    /// </summary>
    internal sealed class WorkingSet
    {
        public const int None = int.MinValue;

        public readonly RowBlock Block;
        public readonly GramFactor Factor;

        /// <summary>Where the multipliers are heading, or the direction in which they move.</summary>
        public readonly double[] Goal;

        /// <summary>The active rows and their multipliers, in the order of the factor.</summary>
        public readonly int[] Active;
        public readonly double[] Multipliers;

        /// <summary>For each row of the block: +1 at its lower bound, −1 at its upper, 0 when not active.</summary>
        public readonly int[] Sides;

        // The rows that the last evaluation found violated, and how many of them have been handed out. Here, and
        // wherever a violated row is passed, one that is above its upper bound is written as ~row.
        private readonly int[] _violated;
        private int _violatedCount, _violatedTaken;

        public WorkingSet(RowBlock block)
        {
            Block = block;
            Factor = new GramFactor(block.Rank);
            Goal = new double[block.Rank];
            Multipliers = new double[block.Rank];
            Active = new int[block.Rank];
            Sides = new int[block.Link.Length];
            _violated = new int[block.Link.Length];
        }

        /// <summary>The most violated row of the last <see cref="Evaluate"/>, or <see cref="None"/>.</summary>
        public int Worst;

        /// <summary>By how much it misses its bound.</summary>
        public double WorstViolation;

        /// <summary>The position whose multiplier reached zero first in the last search for a step.</summary>
        public int Blocking;

        /// <summary>+1 for a violated row that is below its lower bound, and −1 for one above its upper.</summary>
        public static int SideOf(int violated) => violated < 0 ? -1 : 1;

        /// <summary>The multiplier of any row of the block.</summary>
        public double MultiplierOf(int row)
        {
            for (int i = 0; i < Factor.Count; i++)
            {
                if (Active[i] == row)
                {
                    return Multipliers[i];
                }
            }

            return 0;
        }

        public void Clear()
        {
            Factor.Count = 0;
            Array.Clear(Sides, 0, Sides.Length);
        }

        /// <summary>
        /// Takes up the block's new free values and bounds, keeping the active rows and their factor.
        /// </summary>
        public void Restart()
        {
            int n = Factor.Count;
            for (int i = 0; i < n; i++)
            {
                Factor.Right[i] = Block.Gap(Active[i], Sides[Active[i]]);
            }

            _violatedCount = 0;
            Factor.Work = n;
            Factor.LinkByLink = Factor.LinkByRight = 0;
            if (n > 0)
            {
                Factor.ForwardSubstitute();
            }
        }

        /// <summary>The next violated row that has not been added, or <see cref="None"/>.</summary>
        public int NextViolated()
        {
            while (_violatedTaken < _violatedCount)
            {
                int violated = _violated[_violatedTaken++];
                if (Sides[violated < 0 ? ~violated : violated] == 0)
                {
                    return violated;
                }
            }

            return None;
        }

        public void ForgetViolated() => _violatedCount = 0;

        /// <summary>Prepares to add a violated row. Gives its pivot in this block, and its Gram diagonal.</summary>
        public double Propose(int violated, out double diagonal)
        {
            int row = violated < 0 ? ~violated : violated;
            diagonal = Block.GramColumn(this, row, Factor.Column);
            return Factor.Propose(diagonal, Block.Link[row], Block.Gap(row, SideOf(violated)));
        }

        /// <summary>Adds the row last proposed.</summary>
        public void Accept(int violated, double multiplier)
        {
            int row = violated < 0 ? ~violated : violated;
            Active[Factor.Count] = row;
            Multipliers[Factor.Count] = multiplier;
            Sides[row] = SideOf(violated);
            Factor.Accept();
        }

        public void DropBlocking()
        {
            int position = Blocking, following = Factor.Count - position - 1;
            Sides[Active[position]] = 0;
            Array.Copy(Active, position + 1, Active, position, following);
            Array.Copy(Multipliers, position + 1, Multipliers, position, following);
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
            double[] goal = Goal, multipliers = Multipliers;
            int[] active = Active, sides = Sides;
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
            double[] goal = Goal, multipliers = Multipliers;
            double kept = 1 - step * recede;
            int n = Factor.Count;
            for (int i = 0; i < n; i++)
            {
                multipliers[i] = kept * multipliers[i] + step * goal[i];
            }

            Factor.Work += 2 * n;
        }

        /// <summary>Takes Goal for the multipliers, and has the block look for violated rows.</summary>
        public double Evaluate(double pull)
        {
            Worst = None;
            WorstViolation = 0;
            _violatedCount = _violatedTaken = 0;
            Array.Copy(Goal, Multipliers, Factor.Count);
            return Block.Evaluate(this, pull);
        }

        /// <summary>For the block, which reports each row at most once in an evaluation.</summary>
        public void NoteViolated(int violated, double violation)
        {
            _violated[_violatedCount++] = violated;
            if (WorstViolation < violation)
            {
                WorstViolation = violation;
                Worst = violated;
            }
        }
    }
}
