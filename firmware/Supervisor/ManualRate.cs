using NanoTiva.Control;
using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>The rate that the operator has set for one pump in manual mode, in mg/s or µg/s.</summary>
    internal sealed class ManualRate
    {
        // A law gives a bolus as a few seconds at a very high rate, which must not be left running.
        private const double MostCarriedOver = 2;

        private readonly DoseLimits _limits;
        private readonly HeldLevel _held;
        private double _rate;

        public ManualRate(DoseLimits limits, HeldLevel held)
        {
            _limits = limits;
            _held = held;
        }

        /// <summary>Starts from the present rate, but from no more than twice the rate that holds the level.</summary>
        public void TakeOver() => _rate = Real.Min(_limits.Rate, MostCarriedOver * _held.SteadyRate);

        /// <summary>False if it is out of range. It is not clipped, since it may be a slip of the finger.</summary>
        public bool Set(int microlitresPerHour)
        {
            DrugPlan plan = _limits.Plan;
            double most = 1000 * plan.ToMlPerHour(plan.MaxRatePerSecond);
            if (microlitresPerHour < 0 || most + 0.5 < microlitresPerHour)
            {
                return false;
            }

            // An order is rounded down to whole µL/h, so a hair more comes out as the number that was typed.
            double share = microlitresPerHour == 0 ? 0 : (microlitresPerHour + 0.001) / most;
            _rate = Real.Min(share, 1) * plan.MaxRatePerSecond;
            return true;
        }

        /// <summary>Puts the rate in force, and returns whether it breaches the drug's ceiling.</summary>
        public bool Impose() => _limits.Override(_rate);

        public void Serialize(StateCodec codec) => _rate = codec.Number(_rate);
    }
}
