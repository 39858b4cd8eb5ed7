using NanoTiva.Control;
using NanoTiva.Firmware.Devices;
using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>What cut a rate below the one asked for. The numbers are part of the case log's format.</summary>
    internal enum RateLimit
    {
        None = 0,
        Recovery = 1,
        Ceiling = 2,
    }

    /// <summary>One drug's rate: what to give without the optimiser, and the limits on whatever is asked for.</summary>
    internal sealed class DrugChannel
    {
        public readonly DoseBook Book;

        private const double AverageSeconds = 60;
        private const double PlasmaLagSeconds = 30;
        private const int RecoverySeconds = 60;

        // Blind induction aims a little under its bound, so that the bound does not cut in and out.
        private const double BlindShare = 0.97;

        private readonly DrugModel _model;
        private readonly DrugPlan _plan;
        private readonly int _periodSeconds;
        private int _recoveredSeconds = RecoverySeconds;
        private bool _blind = true;

        // The highest rate demanded since the pump last confirmed one, and the time since then.
        private double _unconfirmedRate;
        private int _unconfirmedSeconds;
        private double _rateInDoubt;

        public DrugChannel(DrugModel model, int periodSeconds)
        {
            _model = model;
            _plan = model.Plan;
            Book = new DoseBook(model);
            _periodSeconds = periodSeconds;
        }

        /// <summary>The effect-site concentration to hold without the optimiser.</summary>
        public double HoldCe;

        /// <summary>Before and after the limits, in mg/s or µg/s.</summary>
        public double Asked, Rate;

        public RateLimit Limit;

        /// <summary>The rate for the pump.</summary>
        public int MicrolitresPerHour;

        /// <summary>
        /// The pump is to be sent nothing but a stop, so that at worst its own time-out ends the flow.
        /// </summary>
        public bool MustStop;

        /// <summary>The highest rate since the pump was last seen sound, at which the books may have guessed.</summary>
        public double HighestRateInDoubt => Real.Max(_rateInDoubt, Rate);

        /// <summary>The rate that keeps the plasma at <see cref="HoldCe"/> once it is there.</summary>
        public double SteadyRate => Real.Max(0, HoldCe / _plan.SteadyGain + _model.Compensation);

        /// <summary>Notes the time for which the pump has been sound and the law in charge.</summary>
        public void Watch(PumpReport pump, bool interrupted, int seconds)
        {
            bool ready = pump.Status == PumpStatus.Ready;
            _recoveredSeconds = interrupted || !ready ? 0
                : _recoveredSeconds < RecoverySeconds - seconds ? _recoveredSeconds + seconds
                : RecoverySeconds;
            if (seconds == 0)
            {
                // A command's report is older than the rates that the command has set.
                return;
            }

            _rateInDoubt = pump.Confirmed && ready ? Rate : HighestRateInDoubt;
            if (pump.Confirmed || !ready)
            {
                _unconfirmedRate = Rate;
                _unconfirmedSeconds = 0;
                MustStop = false;
            }
            else if (_plan.CeilingCe != 0)
            {
                GuardUnconfirmedRate();
            }
        }

        /// <summary>A first induction is no recovery, and may use the whole range at once.</summary>
        public void BeginInduction() => _recoveredSeconds = RecoverySeconds;

        /// <summary>From the first call on, <see cref="HoldCe"/> is the model's recent average.</summary>
        public void Remember(bool mayRise)
        {
            double gap = _model.Effect - HoldCe;
            HoldCe += _blind ? gap : mayRise || gap < 0 ? gap / AverageSeconds : 0;
            _blind = false;
        }

        /// <summary>
        /// Steers the effect site to <see cref="HoldCe"/>. The plasma is led as far above that level as the effect
        /// site is below it, so it never goes beyond twice the level.
        /// </summary>
        public double HoldRate()
        {
            double plasma = 2 * (_blind ? BlindShare * HoldCe : HoldCe) - _model.Effect;
            double rate = plasma / _plan.SteadyGain + _model.Compensation
                + _plan.CentralLitres * (plasma - _model.Plasma) / PlasmaLagSeconds;
            rate = Real.Max(0, rate);
            return _blind ? CeilingLimit.Apply(_model, Book.Unproven, rate, HoldCe, _periodSeconds) : rate;
        }

        /// <summary>Sets the rate to as much of the one asked for as the limits allow.</summary>
        public void Give(double asked)
        {
            Asked = Real.IsFinite(asked) ? Real.Clamp(asked, 0, _plan.MaxRatePerSecond) : 0;
            Rate = Asked;
            Limit = RateLimit.None;
            if (_recoveredSeconds < RecoverySeconds && 0 < Rate)
            {
                // No catch-up bolus: the range opens from the holding rate, slowly at first.
                double opened = (double)_recoveredSeconds / RecoverySeconds;
                Cut(HoldRate() + opened * opened * _plan.MaxRatePerSecond, RateLimit.Recovery);
            }

            if (_plan.CeilingCe != 0)
            {
                double most = CeilingLimit.Apply(_model, Book.Unproven, Rate, _plan.CeilingCe, _periodSeconds);
                Cut(MustStop ? 0 : most, RateLimit.Ceiling);
            }

            MicrolitresPerHour = (int)(1000 * _plan.ToMlPerHour(Rate));
        }

        /// <summary>Applies the limits again after a bolus by hand. Where it leaves no room, the pump stops.</summary>
        public void Reconsider()
        {
            Give(Rate);
            MustStop |= Limit == RateLimit.Ceiling && Rate == 0;
        }

        // On a noisy line a lower rate may not get through, while the retries keep the pump alive at the old one.
        private void GuardUnconfirmedRate()
        {
            _unconfirmedRate = Real.Max(_unconfirmedRate, Rate);
            double runOn = _unconfirmedRate * DrugPlan.OverrunSeconds / (_periodSeconds + DrugPlan.OverrunSeconds);
            if (++_unconfirmedSeconds >= 2
                && CeilingLimit.Apply(_model, Book.Unproven, runOn, _plan.CeilingCe, _periodSeconds) < runOn)
            {
                MustStop = true;
                Give(Rate);
            }
        }

        private void Cut(double most, RateLimit limit)
        {
            if (most < Rate)
            {
                Rate = most;
                Limit = limit;
            }
        }
    }
}
