using NanoTiva.Control;
using NanoTiva.Numerics;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>
    /// The effect-site level of one drug that is held while there is no BIS, and the rate that holds it. The level is
    /// learnt while BIS is on target. Rates are in mg/s or µg/s.
    /// </summary>
    internal sealed class HeldLevel
    {
        /// <summary>The potency at which the nominal patient has the present target.</summary>
        public double TargetPotency;

        /// <summary>The level comes from this case, and not from the nominal patient.</summary>
        public bool HasLearnt;

        private const int AverageSeconds = 60;
        private const double PlasmaLagSeconds = 30;

        // BIS lags the drug, and on its way to an overdose it passes the target. So it must stay there to count.
        private const int SettleSeconds = 30, SettleAfterBolusSeconds = 60;

        // An induction without BIS aims a little under its bound, so that the bound does not cut in and out.
        private const double NominalShare = 0.97;

        private readonly DrugModel _model, _stale;
        private readonly int _periodSeconds;

        // The level, and the targets at which it was learnt as their nominal potency. Both are running means.
        private double _levelCe, _levelPotency = 1;

        // For after a restore: the other drug, and the level that the journal held for a target of potency 1. If it
        // held none, that is the nominal level.
        private HeldLevel _other;
        private double _storedCePerPotency;
        private int _averagedSeconds, _unsettledSeconds = SettleSeconds;

        /// <param name="stale">By how much the model may read too high.</param>
        public HeldLevel(DrugModel model, DrugModel stale, int periodSeconds)
        {
            _model = model;
            _stale = stale;
            _periodSeconds = periodSeconds;
        }

        /// <summary>The level to hold. A lighter target lowers it; a deeper one is not pursued without BIS.</summary>
        public double Ce => TargetPotency < _levelPotency ? _levelCe * TargetPotency / _levelPotency : _levelCe;

        /// <summary>The rate that keeps the plasma at <see cref="Ce"/> once it is there.</summary>
        public double SteadyRate => Real.Max(0, Ce / _model.Plan.SteadyGain + _model.Compensation);

        /// <summary>
        /// Steers the effect site to <see cref="Ce"/>. The plasma is led as far above that level as the effect site is
        /// below it, so it never goes beyond twice the level. The nominal level is a ceiling as well.
        /// </summary>
        public double HoldingRate()
        {
            double level = Ce, rate = RateTowards(2 * (HasLearnt ? level : NominalShare * level) - _model.Effect);
            return HasLearnt ? rate : CeilingLimit.Apply(_model, null, rate, level, _periodSeconds);
        }

        /// <summary>The rate that leads the plasma to a concentration, with a lag of half a minute.</summary>
        public double RateTowards(double plasma) => Real.Max(0, plasma / _model.Plan.SteadyGain + _model.Compensation
            + _model.Plan.CentralLitres * (plasma - _model.Plasma) / PlasmaLagSeconds);

        /// <summary>Sets the level until one is learnt.</summary>
        /// <param name="seenToSuffice">It comes from this case, and is no longer a ceiling as well.</param>
        public void Assume(double levelCe, bool seenToSuffice)
        {
            _levelCe = levelCe;
            _levelPotency = TargetPotency;
            HasLearnt = seenToSuffice;
            _storedCePerPotency = seenToSuffice ? _storedCePerPotency : levelCe / TargetPotency;
        }

        public void AfterBolus() => _unsettledSeconds = SettleAfterBolusSeconds;

        /// <summary>The level has been read from the journal, and stands until BIS disproves it.</summary>
        /// <param name="other">The other drug's.</param>
        public void AfterRestore(HeldLevel other)
        {
            _other = other;
            _storedCePerPotency = _levelCe / _levelPotency;
        }

        /// <summary>Once a period, moves the level towards the effect site's if BIS has settled on target.</summary>
        /// <param name="onTarget">BIS is near the target, the law is in charge, and both pumps have recovered.</param>
        public void Learn(bool onTarget)
        {
            _unsettledSeconds -= _unsettledSeconds > 0 ? _periodSeconds : 0;
            _unsettledSeconds = onTarget || _unsettledSeconds > SettleSeconds ? _unsettledSeconds : SettleSeconds;
            if (_unsettledSeconds > 0)
            {
                return;
            }

            HasLearnt = true;
            _averagedSeconds += _averagedSeconds < AverageSeconds ? _periodSeconds : 0;
            double weight = (double)_periodSeconds / _averagedSeconds;
            _levelCe += weight * ((_other == null ? _model.Effect : NearestToStored()) - _levelCe);
            _levelPotency += weight * (TargetPotency - _levelPotency);
        }

        public void Serialize(StateCodec codec)
        {
            HasLearnt = codec.Flag(HasLearnt);
            _levelCe = codec.Number(_levelCe);
            _levelPotency = codec.Number(_levelPotency);
            _averagedSeconds = codec.Whole(_averagedSeconds);
            _unsettledSeconds = codec.Whole(_unsettledSeconds);
        }

        // If the other drug cannot be at its stored level, this one makes up their joint potency as far as it can.
        private double NearestToStored()
        {
            double otherCe = _other._storedCePerPotency * TargetPotency;
            double missingPotency = (otherCe - _other.NearestPossible(otherCe)) / _other._model.Plan.C50;
            return NearestPossible(_storedCePerPotency * TargetPotency + missingPotency * _model.Plan.C50);
        }

        // After a restore the patient's level lies between the model's, and that less the stale drug. The two meet as
        // the stale drug wears off.
        private double NearestPossible(double ce) =>
            Real.Min(Real.Max(ce, _model.Effect - _stale.Effect), _model.Effect);
    }
}
