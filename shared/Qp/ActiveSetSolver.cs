using NanoTiva.Numerics;

namespace NanoTiva.Qp
{
    /// <summary>
    /// A dual active-set method (Goldfarb and Idnani 1983; Arnström, Bemporad and Axehill 2022) for a strictly convex
    /// QP whose rows fall into two blocks joined by a rank-one term. It works on the multipliers alone. They only
    /// have to keep their signs, so the last solve's multipliers, working set and factors are a valid start.
    /// </summary>
    internal sealed class ActiveSetSolver
    {
        public readonly WorkingSet First, Second;

        // A row depends on the active ones when its pivot is below this share of its Gram diagonal.
        private const double DependentPivot = 1e-11;
        private const double ClearlyIndependentPivot = 1e-4;
        private const double DirectionNoise = 1e-10;
        private const int ScalarWorkPerPass = 16;

        private readonly double _coupling;
        private readonly int _mostWorkPerPass;
        private int _passes;

        // coupling·Linkᵀλ of the other block, as it acts on the first block and on the second.
        private double _pullOnFirst, _pullOnSecond;

        // A violated row that waits to enter, and the multiplier that it has gathered meanwhile.
        private WorkingSet _entering;
        private double _enteringMultiplier;

        // From the last row that was tried: how it pulls on the other block, and how that block pulls back.
        private double _pullOut, _pullBack;

        public ActiveSetSolver(RowBlock first, RowBlock second, double coupling)
        {
            First = new WorkingSet(first);
            Second = new WorkingSet(second);
            _coupling = coupling;
            _mostWorkPerPass = MostWork(first) + MostWork(second) + ScalarWorkPerPass;
        }

        /// <summary>Multiply-adds and divisions of the last solve, with comparisons of rows against bounds.</summary>
        public int Work => First.Factor.Work + Second.Factor.Work + ScalarWorkPerPass * _passes;

        /// <summary>Solves for the blocks' present free values and bounds, and never works beyond the limit.</summary>
        public QpStatus Solve(int workLimit)
        {
            _passes = 0;
            _entering = null;
            _pullOnFirst = _pullOnSecond = 0;
            First.Restart();
            Second.Restart();
            while (Work <= workLimit - _mostWorkPerPass)
            {
                _passes++;
                if (_entering != null)
                {
                    if (TryAdd(_entering, _entering.Worst, _enteringMultiplier, DependentPivot))
                    {
                        _entering = null;
                    }
                    else if (!MakeRoom())
                    {
                        return Fail(QpStatus.Infeasible);
                    }

                    continue;
                }

                // Most solves begin and end with no active row, and need only the evaluation.
                if (_passes > 1 || First.Factor.Count + Second.Factor.Count > 0)
                {
                    if (_passes > 1 && (AddAnotherViolated(First) || AddAnotherViolated(Second)))
                    {
                        continue;
                    }

                    if (!FindStationaryPoint())
                    {
                        return Fail(QpStatus.NotFinite);
                    }

                    if (StepAndDrop(1, 0, 1, out _))
                    {
                        continue;
                    }
                }

                if (!Real.IsFinite(First.Evaluate(_pullOnFirst) + Second.Evaluate(_pullOnSecond)))
                {
                    return Fail(QpStatus.NotFinite);
                }

                _entering = First.WorstViolation < Second.WorstViolation ? Second : First;
                _enteringMultiplier = 0;
                if (_entering.Worst == WorkingSet.None)
                {
                    return QpStatus.Optimal;
                }
            }

            return QpStatus.WorkLimit;
        }

        /// <summary>Forgets the working set, so that the next solve starts cold.</summary>
        public void Clear()
        {
            First.Clear();
            Second.Clear();
        }

        // A bound on one pass: a back substitution and a step, with an evaluation or with a proposal and a removal.
        private static int MostWork(RowBlock block)
        {
            int rank = block.Rank, changing = 5 * rank * rank / 2 + 18 * rank;
            return rank * rank / 2 + 10 * rank + (changing < block.MostWork ? block.MostWork : changing);
        }

        private QpStatus Fail(QpStatus status)
        {
            Clear();
            return status;
        }

        private WorkingSet Other(WorkingSet set) => set == First ? Second : First;

        // Sets each Goal to the multipliers that hold every active row at its bound. Each block is solved with its
        // own factor; a 2×2 system gives the pull of one on the other.
        private bool FindStationaryPoint()
        {
            GramFactor first = First.Factor, second = Second.Factor;
            double a1 = _coupling * first.LinkByLink, b1 = _coupling * first.LinkByRight;
            double a2 = _coupling * second.LinkByLink, b2 = _coupling * second.LinkByRight;
            double determinant = 1 - a1 * a2;
            if (!Real.IsFinite(b1 + b2 + determinant) || determinant == 0)
            {
                return false;
            }

            _pullOnFirst = (b2 - a2 * b1) / determinant;
            _pullOnSecond = (b1 - a1 * b2) / determinant;
            first.BackSubstitute(first.Right, _pullOnFirst, First.Goal);
            second.BackSubstitute(second.Right, _pullOnSecond, Second.Goal);
            return true;
        }

        // Moves the multipliers until one reaches zero, and drops its row. False, with no move, when none would.
        private bool StepAndDrop(double recede, double noise, double limit, out double step)
        {
            step = Second.LongestStep(recede, noise, First.LongestStep(recede, noise, limit));
            WorkingSet blocked = Second.Blocking != WorkingSet.None ? Second : First;
            if (blocked.Blocking == WorkingSet.None)
            {
                return false;
            }

            First.Move(recede, step);
            Second.Move(recede, step);
            blocked.DropBlocking();
            return true;
        }

        // Adds a violated row, unless its pivot in the joint Gram matrix shows that it depends on the active rows.
        private bool TryAdd(WorkingSet set, int row, double multiplier, double leastPivot)
        {
            GramFactor own = set.Factor, far = Other(set).Factor;
            double pivot = set.Propose(row, out double diagonal);
            double link = own.Link[own.Count];
            double ownShare = _coupling * own.LinkByLink, farShare = _coupling * far.LinkByLink;
            double determinant = 1 - ownShare * farShare;
            _pullOut = determinant <= 0 ? 0 : _coupling * link / determinant;
            _pullBack = _pullOut * farShare;
            bool independent = own.Count < set.Block.Rank && 0 < determinant
                && leastPivot * diagonal < pivot - _pullBack * link;
            if (independent)
            {
                set.Accept(row, multiplier);
            }

            return independent;
        }

        // Rows reach a bound in runs, so the other violated rows enter with the worst. A wrong one leaves again at
        // the next step. Against one row at a time, this halves the work of a hard solve.
        private bool AddAnotherViolated(WorkingSet set)
        {
            int row = set.NextViolated();
            if (row != WorkingSet.None && !TryAdd(set, row, 0, ClearlyIndependentPivot))
            {
                set.ForgetViolated();
            }

            return row != WorkingSet.None;
        }

        // The entering row depends on the active ones, so its multiplier can grow while theirs move to leave every
        // value as it is, until one of them gives way. If none does, the dual is unbounded.
        private bool MakeRoom()
        {
            WorkingSet own = _entering, far = Other(own);
            int side = WorkingSet.SideOf(own.Worst);
            own.Factor.BackSubstitute(own.Factor.Column, _pullBack, own.Goal);
            far.Factor.BackSubstitute(far.Factor.Link, 0, far.Goal);
            own.ScaleGoal(-side);
            far.ScaleGoal(-side * _pullOut);
            bool made = StepAndDrop(0, DirectionNoise, RowBlock.Unbounded, out double step);
            _enteringMultiplier += side * step;
            return made;
        }
    }
}
