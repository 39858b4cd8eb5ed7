using System;
using NanoTiva.Numerics;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Control
{
    /// <summary>
    /// One drug's rows in the QP that <see cref="TrackingPlan"/> describes. The base rows are v₀ … v_(N+1) and then
    /// v_a. The derived rows follow, and each is a weighted sum of the last three base rows: first v_a again, for the
    /// clinician's limits, and then the later steps of the terminal set.
    /// </summary>
    internal sealed class TrackingRows : RowBlock
    {
        public readonly TrackingPlan Plan;
        public readonly LqrLoop Loop;
        public readonly double SteadyGain;

        /// <summary>
        /// This drug's diagonal entry of S, the inverse of the Hessian's block for the steady inputs.
        /// </summary>
        public readonly double Compliance;

        /// <summary>The base rows' values at the last optimum.</summary>
        public readonly double[] Values;

        // A row counts as met when it misses its bound by no more than this, in mg/s or µg/s. Large multipliers bring
        // rounding error, which is allowed for as far as a fifth of a pump's least rate.
        private const double Tolerance = 1e-9, RoundingPerMultiplier = 1e-14, MostTolerance = 2e-5;

        // The limits on v_a are soft, because a bolus can leave a state from which no v_a within them can be reached.
        // A quadratic penalty on a row's violation only adds the inverse of its weight to that row's Gram entry.
        private readonly double _limitSoftness;

        private readonly double[][] _gram;
        private readonly double[] _free, _lower, _upper;

        // The weights of v_N − v_a and v_(N+1) − v_a in each derived row.
        private readonly double[] _firstWeights, _secondWeights;

        // The base rows that carry a multiplier during an evaluation, and those multipliers.
        private readonly int[] _loaded;
        private readonly double[] _loads;
        private readonly int _steady, _limit;
        private double _plasma, _effect;

        public TrackingRows(Plan whole, DrugPlan drug, double compliance, double limitSoftness)
            : base(whole.Horizon + 2 + Steps(drug.Tracking), whole.Horizon + 2)
        {
            TrackingPlan plan = Plan = drug.Tracking;
            Loop = new LqrLoop(drug, whole.PeriodSeconds);
            SteadyGain = drug.SteadyGain;
            Compliance = compliance;
            _limitSoftness = limitSoftness;
            _steady = whole.Horizon + 2;
            _limit = _steady + 1;
            Values = new double[_limit];
            _free = new double[_limit];
            _loaded = new int[Rank + 3];
            _loads = new double[Rank + 3];
            _lower = new double[_limit + 1];
            _upper = new double[_limit + 1];
            for (int i = 0; i <= _limit; i++)
            {
                _lower[i] = i < _steady ? plan.MinInput : plan.MinSteadyInput;
                _upper[i] = i < _steady ? plan.MaxInput : plan.MaxSteadyInput;
            }

            // Steps 0 and 1 of the terminal set are base rows, so the row of the limits takes the place of step 1.
            _firstWeights = Loop.Sequence(Steps(plan), 1, 0);
            _secondWeights = Loop.Sequence(Steps(plan), 0, 1);
            _secondWeights[1] = 0;

            // A row's link is its coefficient for v_a, through which alone the two drugs meet.
            SetFree(1);
            Array.Copy(_free, Link, _limit);
            for (int row = _limit; row < Link.Length; row++)
            {
                Link[row] = Entry(row, _free);
            }

            _gram = BaseGram(whole.Horizon);
        }

        /// <summary>The flow from the tissues that the last solve took to last, in mg/s or µg/s.</summary>
        public double ReturnFlow;

        /// <summary>The concentrations that the last solve started from. See <see cref="SetState"/>.</summary>
        public double InitialPlasma => _plasma + SteadyGain * ReturnFlow;

        public double InitialEffect => _effect + SteadyGain * ReturnFlow;

        /// <summary>v₀ at the last optimum.</summary>
        public double FirstMove => Values[0];

        /// <summary>v_a at the last optimum.</summary>
        public double SteadyInput => Values[_steady];

        /// <summary>The concentration that v_a and the return flow hold together.</summary>
        public double SteadyLevel => SteadyGain * (SteadyInput + ReturnFlow);

        /// <summary>MᵀP·x₀: how hard the state pulls the steady input towards itself.</summary>
        public double Pull => Plan.PlasmaPull * _plasma + Plan.EffectPull * _effect;

        /// <summary>The multiply-adds of setting the state and the free values.</summary>
        public int SetUpWork => 2 * _steady + 10;

        public override int MostWork => _limit * (_limit / 4 + 12) + 2 * Link.Length;

        /// <summary>
        /// Takes the fast state. A constant return flow only moves the equilibrium, so the level that it holds is
        /// taken off the state, and the QP's input is then the pump's own rate.
        /// </summary>
        /// <param name="plasma">The plasma concentration.</param>
        /// <param name="effect">The effect-site concentration.</param>
        /// <param name="returnFlow">The flow from the tissues, in mg/s or µg/s.</param>
        /// <param name="keepFeasible">
        /// Keeps the state between no drug and the highest level that a steady input can hold, where synthesis has
        /// proved that the QP has a solution. What lies above counts as return flow, and what lies below is raised.
        /// Both give less drug.
        /// </param>
        public void SetState(double plasma, double effect, double returnFlow, bool keepFeasible)
        {
            double highest = plasma < effect ? effect : plasma, forced = highest / SteadyGain - Plan.MaxSteadyInput;
            ReturnFlow = keepFeasible && returnFlow < forced ? forced : returnFlow;
            double held = SteadyGain * ReturnFlow;
            _plasma = keepFeasible && plasma < held ? 0 : plasma - held;
            _effect = keepFeasible && effect < held ? 0 : effect - held;
        }

        /// <summary>Sets the soft limits on v_a, and the hard upper bound on v₀.</summary>
        public void SetLimits(double leastSteady, double mostSteady, double mostFirstMove)
        {
            _lower[_limit] = Real.Min(leastSteady, Plan.MaxSteadyInput);
            _upper[_limit] = Real.Max(mostSteady, Plan.MinSteadyInput);
            _upper[0] = Real.Min(mostFirstMove, Plan.MaxInput);
        }

        /// <summary>The unconstrained optimum has c = 0, so its inputs are those of the LQR law around v_a.</summary>
        public void SetFree(double steadyInput)
        {
            double level = SteadyGain * steadyInput, plasma = _plasma - level, effect = _effect - level;
            Loop.Fill(
                _free,
                _steady,
                steadyInput,
                Plan.PlasmaGain * plasma + Plan.EffectGain * effect,
                Loop.NextPlasmaGain * plasma + Loop.NextEffectGain * effect);
            _free[_steady] = steadyInput;
        }

        public override double Gap(int row, int side) =>
            (row > _limit ? side > 0 ? Plan.MinInput : Plan.MaxInput : side > 0 ? _lower[row] : _upper[row])
            - Entry(row, _free);

        public override double GramColumn(WorkingSet set, int row, double[] column)
        {
            double[] gramRow = row < _limit ? _gram[row] : DerivedGramRow(row);
            int[] active = set.Active;
            int limit = _limit;
            for (int j = set.Factor.Count; j != 0;)
            {
                int other = active[--j];
                column[j] = other < limit ? gramRow[other] : Entry(other, gramRow);
            }

            return Entry(row, gramRow) + (row == limit ? _limitSoftness : 0);
        }

        public override double Evaluate(WorkingSet set, double pull)
        {
            int count = Load(set, out double tolerance), limit = _limit;
            double[][] gram = _gram;
            double[] free = _free, link = Link, values = Values, lower = _lower, upper = _upper, loads = _loads;
            int[] loaded = _loaded, sides = set.Sides;
            double sum = 0;
            int work = 3 * limit;
            for (int i = 0; i < limit; i++)
            {
                if (sides[i] != 0)
                {
                    values[i] = sides[i] > 0 ? lower[i] : upper[i];
                    continue;
                }

                // The loop counts down, which is two instructions fewer a pass on the interpreter.
                double value = free[i] + pull * link[i];
                double[] gramRow = gram[i];
                for (int j = count; j != 0;)
                {
                    value += gramRow[loaded[--j]] * loads[j];
                }

                work += count;
                sum += values[i] = value;
                if (value < lower[i] || upper[i] < value)
                {
                    Note(set, i, lower[i] - value, value - upper[i], tolerance);
                }
            }

            set.Factor.Work += work;
            if (set.Worst == WorkingSet.None && sum - sum == 0)
            {
                CheckDerivedRows(set, tolerance);
            }

            return sum;
        }

        private static int Steps(TrackingPlan plan) =>
            plan.LowerFacets < plan.UpperFacets ? plan.UpperFacets : plan.LowerFacets;

        private static void Note(WorkingSet set, int row, double below, double above, double tolerance)
        {
            if (set.Sides[row] == 0 && (tolerance < below || tolerance < above))
            {
                set.NoteViolated(above < below ? row : ~row, above < below ? below : above);
            }
        }

        // c_j adds itself to v_j, and KΦᵏB times itself to the input k + 1 steps later.
        private double[][] BaseGram(int horizon)
        {
            double[][] gram = Matrices.Zeros(_limit + 1, _limit);
            double[] impulse = Loop.Sequence(_steady, Plan.PlasmaGain * Loop.Feed, Loop.NextPlasmaGain * Loop.Feed);
            for (int i = 0; i < _limit; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    double moves = 0;
                    for (int c = 0; c <= j && c < horizon && i != _steady; c++)
                    {
                        moves += (c == i ? 1 : impulse[i - c - 1]) * (c == j ? 1 : impulse[j - c - 1]);
                    }

                    gram[i][j] = gram[j][i] = moves / Plan.MoveWeight + Compliance * Link[i] * Link[j];
                }
            }

            return gram;
        }

        // A row's entry in anything that is linear in the rows, given the base rows' entries.
        private double Entry(int row, double[] entries)
        {
            if (row < _limit)
            {
                return entries[row];
            }

            int steady = _steady, step = row - steady;
            double centre = entries[steady];
            return centre + _firstWeights[step] * (entries[steady - 2] - centre)
                + _secondWeights[step] * (entries[steady - 1] - centre);
        }

        // The Gram matrix has one spare row, which holds a derived row's entries with the base rows.
        private double[] DerivedGramRow(int row)
        {
            double[] entries = _gram[_limit];
            for (int i = 0; i < _limit; i++)
            {
                entries[i] = Entry(row, _gram[i]);
            }

            return entries;
        }

        // A derived row's multiplier acts through the three base rows that it is made of.
        private int Load(WorkingSet set, out double tolerance)
        {
            int[] active = set.Active, loaded = _loaded;
            double[] multipliers = set.Multipliers, loads = _loads;
            double first = 0, second = 0, derived = 0, size = 0;
            int count = 0, steady = _steady, n = set.Factor.Count;
            for (int j = 0; j < n; j++)
            {
                int row = active[j];
                double multiplier = multipliers[j];
                size += multiplier < 0 ? -multiplier : multiplier;
                if (row <= steady)
                {
                    loaded[count] = row;
                    loads[count++] = multiplier;
                    continue;
                }

                first += multiplier * _firstWeights[row - steady];
                second += multiplier * _secondWeights[row - steady];
                derived += multiplier;
            }

            tolerance = Real.Min(Tolerance + RoundingPerMultiplier * size, MostTolerance);
            for (int j = 0; j < 3 && count - j < n; j++)
            {
                loaded[count] = steady - j;
                loads[count++] = j == 0 ? derived - first - second : j == 1 ? second : first;
            }

            return count;
        }

        // Neighbouring facets are nearly parallel, so only the one that is broken most is reported.
        private void CheckDerivedRows(WorkingSet set, double tolerance)
        {
            int steady = _steady, lowest = 1, highest = 1;
            double[] firstWeights = _firstWeights, secondWeights = _secondWeights;
            double centre = Values[steady], first = Values[steady - 2] - centre, second = Values[steady - 1] - centre;
            double least = Plan.MinInput - centre, most = Plan.MaxInput - centre, low = least, high = most;
            for (int step = firstWeights.Length - 1; step > 1; step--)
            {
                double deviation = firstWeights[step] * first + secondWeights[step] * second;
                if (deviation < low)
                {
                    low = deviation;
                    lowest = step;
                }
                else if (high < deviation)
                {
                    high = deviation;
                    highest = step;
                }
            }

            set.Factor.Work += 2 * firstWeights.Length;
            Note(set, _limit, _lower[_limit] - centre, centre - _upper[_limit], tolerance);
            if (lowest != highest)
            {
                Note(set, steady + (high - most < least - low ? lowest : highest), least - low, high - most, tolerance);
            }
        }
    }
}
