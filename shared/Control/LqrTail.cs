using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Control
{
    /// <summary>
    /// What the LQR law goes on to ask of one drug's pump, as the deviation y_k = v_k − v_a. The closed loop Φ has two
    /// states, so y is a damped spring: with Δ_k = y_k − y_(k−1),
    /// Δ_(k+1) = det Φ·Δ_k − det(I − Φ)·y_k.
    /// The terminal set is the states from which that never leaves the bounds, so it needs no list of facets.
    /// </summary>
    internal sealed class LqrTail
    {
        /// <summary>The longest search, which only a law that takes hundreds of periods to settle meets.</summary>
        public const int MostSteps = 500;

        public const int WorkPerStep = 3;

        private readonly double _inertia, _stiffness;

        // Each step keeps this share of the faster mode. It is 2, which no search can meet, if the modes oscillate.
        private readonly double _fastMode;

        public LqrTail(DrugPlan drug, int periodSeconds)
        {
            // Euler's model is A = [1 − drain, 0; ke0, 1 − ke0] and B = [feed; 0], and Φ = A + BK.
            TrackingPlan law = drug.Tracking;
            double feed = periodSeconds / drug.CentralLitres, ke0 = periodSeconds * drug.Ke0PerSecond;
            double drain = feed / drug.SteadyGain - feed * law.PlasmaGain, back = feed * law.EffectGain;
            _stiffness = ke0 * (drain - back);
            _inertia = 1 - drain - ke0 + _stiffness;
            PlasmaSlope = ke0 * law.EffectGain - drain * law.PlasmaGain;
            EffectSlope = back * law.PlasmaGain - ke0 * law.EffectGain;
            Feed = feed;
            double trace = 2 - drain - ke0, spread = trace * trace - 4 * _inertia;
            _fastMode = spread < 0 || trace < 0 ? 2 : (trace - Real.Sqrt(spread)) / 2;
        }

        /// <summary>K(Φ − I), which gives Δ₁ from the first error, and the first entry of B.</summary>
        public readonly double PlasmaSlope, EffectSlope, Feed;

        /// <summary>How many steps the last search took, and y at the step that it returned.</summary>
        public int Searched;
        public double Worst;

        /// <summary>Writes offset + y_k for the first steps, from y₀ and Δ₁.</summary>
        public void Fill(double[] values, int count, double offset, double y, double slope)
        {
            double inertia = _inertia, stiffness = _stiffness;
            for (int k = 0; k < count; k++)
            {
                values[k] = offset + y;
                y += slope;
                slope = inertia * slope - stiffness * y;
            }
        }

        /// <summary>The weights of y₀ and y₁ in the deviation that comes some steps after y₁.</summary>
        public void Weights(int steps, out double first, out double second)
        {
            double ofLevel = 1, ofSlope = 0;
            for (int k = 0; k < steps; k++)
            {
                double sum = ofLevel + ofSlope;
                ofLevel -= _stiffness * sum;
                ofSlope = _inertia * sum;
            }

            first = -ofSlope;
            second = ofLevel + ofSlope;
        }

        /// <summary>
        /// How many steps after y₁ the deviation is furthest outside a range that includes zero, y₀ and y₁. Zero if it
        /// stays inside.
        /// </summary>
        public int Search(double before, double y, double least, double most)
        {
            // The spring's energy, mass·Δ_k² + stiffness·y_k·y_(k−1), never rises, and is at least well·y_k².
            double inertia = _inertia, stiffness = _stiffness, fast = _fastMode, mass = (1 + inertia) / 2;
            double well = mass <= 0 ? 0 : stiffness * (1 - stiffness / (4 * mass));
            double room = -least < most ? -least : most, enough = well * room * room, excess = 0, slope = y - before;
            int worst = 0, step = 0;
            while (step < MostSteps && enough < mass * slope * slope + stiffness * y * before)
            {
                // Falling no faster than the fast mode, it is the slow one that is left, and that only fades.
                if (slope * before <= 0 && 0 < (y - fast * before) * before)
                {
                    break;
                }

                step++;
                before = y;
                y += slope = inertia * slope - stiffness * y;
                if (y < least - excess || most + excess < y)
                {
                    excess = y < least ? least - y : y - most;
                    enough = well * (room + excess) * (room + excess);
                    worst = step;
                    Worst = y;
                }
            }

            Searched = step;
            return worst;
        }
    }
}
