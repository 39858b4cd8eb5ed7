using System;
using NanoTiva.Numerics;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Control
{
    /// <summary>
    /// One drug's rows in the QP that <see cref="TrackingPlan"/> describes. The fixed rows are v₀ … v_(N+1) and then
    /// v_a. Every later input is a weighted sum of the last three, and is given one of a few spare rows when it is
    /// found to be out of bounds.
    /// </summary>
    internal sealed class TrackingRows : RowBlock
    {
        public readonly TrackingPlan Plan;
        public readonly double SteadyGain;

        /// <summary>The fixed rows' values at the last optimum.</summary>
        public readonly double[] Values;

        // A row counts as met when it misses its bound by no more than this, in mg/s or µg/s.
        private const double Tolerance = 1e-9;

        // Three later inputs can be independent, and a fourth may be waiting to enter.
        private const int Spares = 4;

        private readonly LqrTail _tail;

        // The lower triangle only, to fit a small board's heap.
        private readonly double[][] _gram;
        private readonly double[] _free;

        // For each spare row: how many steps after N + 1 it stands for, and the weights of v_N and v_(N+1) in it.
        private readonly int[] _spareSteps = new int[Spares];
        private readonly double[] _spareWeights = new double[2 * Spares];
        private readonly int _steady;

        public TrackingRows(DrugPlan drug, int horizon, int periodSeconds)
            : base(horizon + 3 + Spares, horizon + 1)
        {
            TrackingPlan plan = Plan = drug.Tracking;
            SteadyGain = drug.SteadyGain;
            _tail = new LqrTail(drug, periodSeconds);
            _steady = horizon + 2;
            Values = new double[_steady + 1];
            _free = new double[_steady + 1];
            _gram = Matrices.Triangle(Link.Length);

            // A row's link is its coefficient for v_a, through which alone the two drugs meet.
            SetFree(0, 0, 1);
            Array.Copy(_free, Link, _free.Length);

            // c_j adds itself to v_j, and KΦᵏB times itself to the input k + 1 steps later.
            double[] impulse = Values;
            _tail.Fill(impulse, _steady, 0, plan.PlasmaGain * _tail.Feed, _tail.PlasmaSlope * _tail.Feed);
            for (int i = 0; i <= _steady; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    double moves = 0;
                    for (int c = 0; c <= j && c < horizon && i != _steady; c++)
                    {
                        moves += (c == i ? 1 : impulse[i - c - 1]) * (c == j ? 1 : impulse[j - c - 1]);
                    }

                    _gram[i][j] = moves / plan.MoveWeight + plan.SteadyCompliance * Link[i] * Link[j];
                }
            }
        }

        /// <summary>v₀ at the last optimum.</summary>
        public double FirstMove => Values[0];

        /// <summary>v_a at the last optimum.</summary>
        public double SteadyInput => Values[_steady];

        /// <summary>The highest level that a steady input can hold.</summary>
        public double HighestLevel => SteadyGain * Plan.MaxSteadyInput;

        /// <summary>The multiply-adds of <see cref="Pull"/> and <see cref="SetFree"/> together.</summary>
        public int SetUpWork => 2 * _steady + 8;

        public override int MostWork =>
            Link.Length * (Link.Length / 4 + 9) + (LqrTail.WorkPerStep + 2) * LqrTail.MostSteps;

        /// <summary>MᵀP·(x − M·reference): how hard the state pulls the steady input away from its reference.</summary>
        public double Pull(double plasma, double effect, double reference)
        {
            double level = SteadyGain * reference;
            return Plan.PlasmaPull * (plasma - level) + Plan.EffectPull * (effect - level);
        }

        /// <summary>The unconstrained optimum has c = 0, so its inputs are those of the LQR law around v_a.</summary>
        public void SetFree(double plasma, double effect, double steadyInput)
        {
            plasma -= SteadyGain * steadyInput;
            effect -= SteadyGain * steadyInput;
            double deviation = Plan.PlasmaGain * plasma + Plan.EffectGain * effect;
            _tail.Fill(_free, _steady, steadyInput, deviation, _tail.PlasmaSlope * plasma + _tail.EffectSlope * effect);
            _free[_steady] = steadyInput;
        }

        public override double Gap(int row, int side) =>
            Bound(row, side) - (row <= _steady ? _free[row] : Blend(row, _free));

        public override double GramColumn(WorkingSet set, int row, double[] column)
        {
            double[][] gram = _gram;
            double[] gramRow = gram[row];
            int[] active = set.Active;
            for (int j = set.Factor.Count; j != 0;)
            {
                int other = active[--j];
                column[j] = other < row ? gramRow[other] : gram[other][row];
            }

            return gramRow[row];
        }

        public override double Evaluate(WorkingSet set, double pull)
        {
            double[][] gram = _gram;
            double[] free = _free, link = Link, values = Values, multipliers = set.Multipliers;
            int[] active = set.Active, sides = set.Sides;
            int n = set.Factor.Count, steady = _steady, activeAhead = n;
            double lower = Plan.MinInput, upper = Plan.MaxInput, sum = 0;
            for (int i = 0; i <= steady; i++)
            {
                if (i == steady)
                {
                    lower = Plan.MinSteadyInput;
                    upper = Plan.MaxSteadyInput;
                }

                double value = free[i] + pull * link[i];
                double[] gramRow = gram[i];
                if (activeAhead == 0)
                {
                    // The usual case, since active rows come early in the horizon: no entry is above the diagonal.
                    // The loops count down, which is two instructions fewer a pass on the interpreter.
                    for (int j = n; j != 0;)
                    {
                        value += gramRow[active[--j]] * multipliers[j];
                    }
                }
                else if (sides[i] == 0)
                {
                    for (int j = n; j != 0;)
                    {
                        int other = active[--j];
                        value += (other < i ? gramRow[other] : gram[other][i]) * multipliers[j];
                    }
                }
                else
                {
                    value = sides[i] > 0 ? lower : upper;
                    activeAhead--;
                }

                sum += values[i] = value;
                if (value < lower && Tolerance < lower - value)
                {
                    set.NoteViolated(i, lower - value);
                }
                else if (upper < value && Tolerance < value - upper)
                {
                    set.NoteViolated(~i, value - upper);
                }
            }

            set.Factor.Work += (steady + 1 - n + activeAhead) * n + 3 * steady;
            if (set.Worst == WorkingSet.None && sum - sum == 0)
            {
                CheckTerminalSet(set);
            }

            return sum;
        }

        private double Bound(int row, int side) => row == _steady
            ? side > 0 ? Plan.MinSteadyInput : Plan.MaxSteadyInput
            : side > 0 ? Plan.MinInput : Plan.MaxInput;

        // A spare row's entry in anything that is linear in the rows, from those of v_N, v_(N+1) and v_a.
        private double Blend(int row, double[] entries) =>
            Blend(row, entries[_steady - 2], entries[_steady - 1], entries[_steady]);

        private double Blend(int row, double first, double second, double steady)
        {
            int at = 2 * (row - _steady - 1);
            return steady + _spareWeights[at] * (first - steady) + _spareWeights[at + 1] * (second - steady);
        }

        private void CheckTerminalSet(WorkingSet set)
        {
            int steady = _steady, row = 0;
            double centre = Values[steady];
            double least = Plan.MinInput - Tolerance - centre, most = Plan.MaxInput + Tolerance - centre;
            int steps = _tail.Search(Values[steady - 2] - centre, Values[steady - 1] - centre, least, most);
            set.Factor.Work += LqrTail.WorkPerStep * _tail.Searched + 8;
            for (int spare = 0; spare < Spares && steps != 0; spare++)
            {
                // If the worst step is already held at its bound, what was found is rounding error.
                bool active = set.Sides[steady + 1 + spare] != 0;
                steps = active && _spareSteps[spare] == steps ? 0 : steps;
                row = active ? row : steady + 1 + spare;
            }

            if (steps != 0 && row != 0)
            {
                Assign(row, steps);
                set.Factor.Work += 2 * steps + 4 * Link.Length;
                double y = _tail.Worst;
                set.NoteViolated(y < least ? row : ~row, y < least ? least - y : y - most);
            }
        }

        private void Assign(int row, int steps)
        {
            int steady = _steady, spare = row - steady - 1;
            _spareSteps[spare] = steps;
            _tail.Weights(steps, out _spareWeights[2 * spare], out _spareWeights[2 * spare + 1]);
            Link[row] = Blend(row, Link);

            // The fixed rows come first, so the entries with the spare rows, this one included, can be made from them.
            double[] own = _gram[row];
            for (int i = 0; i < Link.Length; i++)
            {
                double entry = i <= steady
                    ? Blend(row, Gram(i, steady - 2), Gram(i, steady - 1), Gram(i, steady))
                    : Blend(i, own);
                _gram[i < row ? row : i][i < row ? i : row] = entry;
            }
        }

        private double Gram(int i, int j) => j < i ? _gram[i][j] : _gram[j][i];
    }
}
