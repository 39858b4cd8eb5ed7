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
        Suppression = 3,
    }

    /// <summary>
    /// Sets one drug's rate. Whatever is asked for passes the range, the recovery limit and the ceiling, in that order.
    /// Rates are in mg/s or µg/s.
    /// </summary>
    internal sealed class DoseLimits
    {
        public readonly DrugPlan Plan;
        public readonly int PeriodSeconds;

        private const int RecoverySeconds = 60, LeastRecoverySeconds = 4, LawSettledSeconds = 360;

        private readonly DrugModel _model, _excess;
        private readonly HeldLevel _held;

        // For how long the pump has been working and the law in charge.
        private int _controlledSeconds;

        // A command comes between two reports of the volume. This is the most that the pump has given since the last.
        private double _unreportedDose;
        private bool _withheld;

        /// <param name="excess">What may have been given beyond the model's doses. The ceiling counts it.</param>
        /// <param name="held">Gives the rate from which a recovery begins.</param>
        public DoseLimits(DrugModel model, DrugModel excess, HeldLevel held, int periodSeconds)
        {
            _model = model;
            _excess = excess;
            _held = held;
            Plan = model.Plan;
            PeriodSeconds = periodSeconds;
        }

        /// <summary>The rate in force, and what cut it.</summary>
        public double Rate;

        public RateLimit Limit;

        /// <summary>The pump has been working, and the law in charge, for a minute.</summary>
        public bool IsRecovered => _controlledSeconds >= RecoverySeconds;

        /// <summary>The same for long enough that the law has had the time to ask for all that it wants.</summary>
        public bool LawHasSettled => _controlledSeconds == LawSettledSeconds;

        /// <summary>
        /// The most that the pump can give if this report is the last, at its present rate or at the one in force. A
        /// pump that is silent takes no new rate until it has been reported back.
        /// </summary>
        public double MostRunOnMl(PumpReport pump) => Real.Max(
            pump.RunOnMicrolitres * 1e-3,
            pump.Status == PumpStatus.Silent ? 0 : Rate * DrugPlan.OverrunSeconds / Plan.AmountPerMl);

        /// <summary>Sets the rate to as much of the one asked for as the limits allow.</summary>
        public void Apply(double asked)
        {
            double most = Plan.MaxRatePerSecond;
            Rate = asked - asked != 0 || asked < 0 ? 0 : asked < most ? asked : most;
            Limit = RateLimit.None;
            if (_controlledSeconds < RecoverySeconds && 0 < Rate)
            {
                // No catch-up bolus: the range opens from the holding rate, slowly at first. It is never quite shut,
                // since at a trickle a counter takes too long to show that a blocked line has cleared.
                double opened = Real.Max(_controlledSeconds, LeastRecoverySeconds) / RecoverySeconds;
                Cut(Real.Max(_held.HoldingRate(), _held.SteadyRate) + opened * opened * most, RateLimit.Recovery);
            }

            if (Plan.CeilingCe != 0 && 0 < Rate)
            {
                Cut(_withheld ? 0 : UnderCeiling(Rate), RateLimit.Ceiling);
            }
        }

        /// <summary>
        /// Cuts the rate in force so that the effect site does not rise. It follows the plasma, so the plasma is led
        /// to no more than the effect site's present level.
        /// </summary>
        public void KeepLevelFromRising() => Cut(_held.RateTowards(_model.Effect), RateLimit.Suppression);

        /// <summary>
        /// Puts the operator's own rate in force, which no limit cuts. Returns whether the ceiling would have cut it,
        /// or has already been passed.
        /// </summary>
        public bool Override(double rate)
        {
            Rate = rate;
            Limit = RateLimit.None;
            _withheld = false;
            return Plan.CeilingCe != 0 && (Plan.CeilingCe < _model.Effect || UnderCeiling(rate) < rate);
        }

        public void Order(PumpOrder order, bool dosing)
        {
            order.Action = !dosing ? PumpAction.Stop : _withheld ? PumpAction.Withhold : PumpAction.Run;
            order.MicrolitresPerHour = (int)(1000 * Plan.ToMlPerHour(Rate));
        }

        /// <summary>Takes each report, to time the recovery and to guard an unconfirmed rate.</summary>
        /// <param name="inControl">The law was in charge since the last report.</param>
        public void Watch(PumpReport pump, bool inControl, int seconds)
        {
            bool ready = pump.Status == PumpStatus.Ready;
            _controlledSeconds = !inControl || !ready ? 0
                : _controlledSeconds < LawSettledSeconds - seconds ? _controlledSeconds + seconds
                : LawSettledSeconds;

            _unreportedDose =
                seconds > 0 ? 0 : pump.RunOnMicrolitres * 1e-3 * Plan.AmountPerMl / DrugPlan.OverrunSeconds;

            // After a hang, the pump's last reply is too old to confirm anything.
            if ((pump.Confirmed && seconds == 1) || (seconds > 0 && !ready && pump.RunOnMicrolitres == 0))
            {
                _withheld = false;
            }
            else if (seconds > 0 && Plan.CeilingCe != 0)
            {
                GuardUnconfirmedRate(pump);
            }
        }

        /// <summary>A first induction is no recovery, and may use the whole range at once.</summary>
        public void BeginInduction() => _controlledSeconds = RecoverySeconds;

        /// <summary>Applies the limits again. Where the bolus leaves no room, the pump is sent a stop.</summary>
        public void AfterBolus()
        {
            Apply(Rate);
            _withheld |= Limit == RateLimit.Ceiling && Rate == 0;
        }

        public void Serialize(StateCodec codec)
        {
            Rate = codec.Number(Rate);
            _controlledSeconds = codec.Whole(_controlledSeconds);
            _withheld = codec.Flag(_withheld);
        }

        // On a noisy line a lower rate may not get through, while the retries keep the pump alive at the old one. If
        // it is sent only stops, then at worst its own time-out ends the flow.
        private void GuardUnconfirmedRate(PumpReport pump)
        {
            double runOn = MostRunOnMl(pump) * Plan.AmountPerMl / (PeriodSeconds + DrugPlan.OverrunSeconds);
            if (UnderCeiling(runOn) < runOn)
            {
                _withheld = true;
                Cut(0, RateLimit.Ceiling);
            }
        }

        private double UnderCeiling(double rate) =>
            CeilingLimit.Apply(_model, _excess, rate, Plan.CeilingCe, PeriodSeconds, _unreportedDose);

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
