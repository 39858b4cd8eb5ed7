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
    /// It also owns the level that is held without BIS. Rates are in mg/s or µg/s.
    /// </summary>
    internal sealed class DoseLimits
    {
        private const int RecoverySeconds = 60, LeastRecoverySeconds = 4, AverageSeconds = 60, LawSettledSeconds = 360;
        private const double PlasmaLagSeconds = 30;

        // BIS lags the drug, and on its way to an overdose it passes the target. So it must stay there to count.
        private const int SettleSeconds = 30, SettleAfterBolusSeconds = 60;

        // A blind induction aims a little under its bound, so that the bound does not cut in and out.
        private const double NominalShare = 0.97;

        private readonly DrugModel _model;

        // For how long the pump has been sound and the law in charge.
        private int _controlledSeconds;

        // The level, and the targets at which it was learnt as their nominal potency. Both are running means.
        private double _levelCe, _levelPotency = 1;
        private int _averagedSeconds, _unsettledSeconds = SettleSeconds;

        // The highest of the earlier rates at which the pump may still be running.
        private double _unconfirmedRate;
        private bool _withheld;

        public DoseLimits(DrugModel model, int periodSeconds)
        {
            _model = model;
            Doses = new DoseAccount(model);
            Plan = model.Plan;
            PeriodSeconds = periodSeconds;
        }

        public readonly DrugPlan Plan;
        public readonly int PeriodSeconds;
        public readonly DoseAccount Doses;

        /// <summary>The rate in force, and what cut it.</summary>
        public double Rate;

        public RateLimit Limit;

        /// <summary>The potency at which the nominal patient has the present target.</summary>
        public double TargetPotency;

        /// <summary>The level comes from this case, and not from the nominal patient.</summary>
        public bool HasLearnt;

        /// <summary>The pump has been sound, and the law in charge, for a minute.</summary>
        public bool IsRecovered => _controlledSeconds >= RecoverySeconds;

        /// <summary>The same for long enough that the law has had the time to ask for all that it wants.</summary>
        public bool LawHasSettled => _controlledSeconds == LawSettledSeconds;

        /// <summary>The effect-site level to hold. A lighter target lowers it; a deeper one is not pursued.</summary>
        public double HeldCe => TargetPotency < _levelPotency ? _levelCe * TargetPotency / _levelPotency : _levelCe;

        /// <summary>The rate that keeps the plasma at <see cref="HeldCe"/> once it is there.</summary>
        public double SteadyRate => Real.Max(0, HeldCe / Plan.SteadyGain + _model.Compensation);

        /// <summary>The most that the pump can give if this report is the last: a second, and its time-out.</summary>
        public double MostRunOnMl(PumpReport pump) => MostRate(pump) * DrugPlan.OverrunSeconds / Plan.AmountPerMl;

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
                Cut(Real.Max(HoldingRate(), SteadyRate) + opened * opened * most, RateLimit.Recovery);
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
        public void KeepLevelFromRising() => Cut(RateTowards(_model.Effect), RateLimit.Suppression);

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

        /// <summary>
        /// Steers the effect site to <see cref="HeldCe"/>. The plasma is led as far above that level as the effect
        /// site is below it, so it never goes beyond twice the level. The nominal level is a ceiling as well.
        /// </summary>
        public double HoldingRate()
        {
            double level = HeldCe, plasma = 2 * (HasLearnt ? level : NominalShare * level) - _model.Effect;
            double rate = RateTowards(plasma);
            return HasLearnt ? rate : CeilingLimit.Apply(_model, null, rate, level, PeriodSeconds);
        }

        public void Order(PumpOrder order, bool dosing)
        {
            order.Action = !dosing ? PumpAction.Stop : _withheld ? PumpAction.Withhold : PumpAction.Run;
            order.MicrolitresPerHour = (int)(1000 * Plan.ToMlPerHour(Rate));
        }

        /// <summary>Takes each moment's report, to time the recovery and to guard an unconfirmed rate.</summary>
        /// <param name="inControl">The law was in charge throughout the moment.</param>
        public void Watch(PumpReport pump, bool inControl, int seconds)
        {
            bool ready = pump.Status == PumpStatus.Ready;
            _controlledSeconds = !inControl || !ready ? 0
                : _controlledSeconds < LawSettledSeconds - seconds ? _controlledSeconds + seconds
                : LawSettledSeconds;

            // A command's report is older than the rates that the command has set, and a hang's is older than the
            // hang. A restart's has all of the run-on.
            bool confirmed = pump.Confirmed && seconds == 1;
            if (confirmed || (seconds > 0 && !ready && (pump.Nanolitres <= 0 || pump.Status == PumpStatus.Connecting)))
            {
                _unconfirmedRate = confirmed ? Rate : 0;
                _withheld = false;
                return;
            }

            _unconfirmedRate = MostRate(pump);
            if (seconds > 0 && Plan.CeilingCe != 0)
            {
                GuardUnconfirmedRate();
            }
        }

        /// <summary>A first induction is no recovery, and may use the whole range at once.</summary>
        public void BeginInduction() => _controlledSeconds = RecoverySeconds;

        /// <summary>Applies the limits again. Where the bolus leaves no room, the pump is sent a stop.</summary>
        public void AfterBolus()
        {
            _unsettledSeconds = SettleAfterBolusSeconds;
            Apply(Rate);
            _withheld |= Limit == RateLimit.Ceiling && Rate == 0;
        }

        /// <summary>Sets the level until one is learnt.</summary>
        /// <param name="seenToSuffice">It comes from this case, and is no longer a ceiling as well.</param>
        public void Assume(double levelCe, bool seenToSuffice)
        {
            _levelCe = levelCe;
            _levelPotency = TargetPotency;
            HasLearnt = seenToSuffice;
        }

        /// <summary>Once a period, moves the level towards the effect site's if BIS has settled on target.</summary>
        /// <param name="onTarget">BIS is near the target, the law is in charge, and both pumps have recovered.</param>
        public void Learn(bool onTarget)
        {
            _unsettledSeconds -= _unsettledSeconds > 0 ? PeriodSeconds : 0;
            _unsettledSeconds = onTarget || _unsettledSeconds > SettleSeconds ? _unsettledSeconds : SettleSeconds;
            if (_unsettledSeconds <= 0)
            {
                HasLearnt = true;
                _averagedSeconds += _averagedSeconds < AverageSeconds ? PeriodSeconds : 0;
                double weight = (double)PeriodSeconds / _averagedSeconds;
                _levelCe += weight * (_model.Effect - _levelCe);
                _levelPotency += weight * (TargetPotency - _levelPotency);
            }
        }

        public void Serialize(StateCodec codec)
        {
            Rate = codec.Number(Rate);
            HasLearnt = codec.Flag(HasLearnt);
            _controlledSeconds = codec.Whole(_controlledSeconds);
            _levelCe = codec.Number(_levelCe);
            _levelPotency = codec.Number(_levelPotency);
            _averagedSeconds = codec.Whole(_averagedSeconds);
            _unsettledSeconds = codec.Whole(_unsettledSeconds);
            _unconfirmedRate = codec.Number(_unconfirmedRate);
            _withheld = codec.Flag(_withheld);
            Doses.Serialize(codec);
        }

        // On a noisy line a lower rate may not get through, while the retries keep the pump alive at the old one. If
        // it is sent only stops, then at worst its own time-out ends the flow.
        private void GuardUnconfirmedRate()
        {
            double runOn = _unconfirmedRate * DrugPlan.OverrunSeconds / (PeriodSeconds + DrugPlan.OverrunSeconds);
            if (UnderCeiling(runOn) < runOn)
            {
                _withheld = true;
                Cut(0, RateLimit.Ceiling);
            }
        }

        // A pump that has been silent takes no new rate until it has been reported back.
        private double MostRate(PumpReport pump) =>
            pump.Status == PumpStatus.Silent || Rate < _unconfirmedRate ? _unconfirmedRate : Rate;

        private double RateTowards(double plasma) => Real.Max(0, plasma / Plan.SteadyGain + _model.Compensation
            + Plan.CentralLitres * (plasma - _model.Plasma) / PlasmaLagSeconds);

        private double UnderCeiling(double rate) =>
            CeilingLimit.Apply(_model, Doses.Unproven, rate, Plan.CeilingCe, PeriodSeconds);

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
