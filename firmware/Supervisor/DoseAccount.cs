using NanoTiva.Control;
using NanoTiva.Firmware.Devices;
using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>
    /// Turns the volumes that one pump reports into doses at the times when they were given, and keeps the
    /// concentrations by which the drug model may be wrong.
    /// </summary>
    /// <remarks>
    /// What a pump gave as contact was lost is an estimate until its counter is read, which may be minutes later. By
    /// then most of that dose has left the plasma, and correcting the plasma by the whole error would be wrong. So the
    /// unverified dose is followed in a model of its own, and a correction adds or removes a share of that model.
    /// </remarks>
    internal sealed class DoseAccount
    {
        /// <summary>By how much the patient's levels may lie above the model's. The ceilings count this too.</summary>
        public readonly DrugModel Excess;

        /// <summary>By how much they may lie below the model's, after an unknown time without power.</summary>
        public readonly DrugModel Stale;

        // In mg or µg, and far too little to matter. It gives a time to an unverified spell in which nothing flowed.
        private const double Trace = 1e-6;

        private readonly DrugModel _model, _unverified;
        private readonly double _amountPerMl;
        private int _flowSeconds;
        private double _likelyPerSecond, _excessPerSecond;

        public DoseAccount(DrugModel model)
        {
            _model = model;
            _amountPerMl = model.Plan.AmountPerMl;
            _unverified = new DrugModel(model.Plan);
            Excess = new DrugModel(model.Plan);
            Stale = new DrugModel(model.Plan);
        }

        /// <summary>
        /// Takes a report that covers these seconds. Then call <see cref="NextSecond"/> for each of them. With no
        /// seconds, the doses count as given at once.
        /// </summary>
        public void Take(PumpReport pump, int seconds)
        {
            _likelyPerSecond = pump.Nanolitres * 1e-6 * _amountPerMl;
            _excessPerSecond = pump.ExcessMicrolitres * 1e-3 * _amountPerMl;

            // After a hang the pump's last reply is old, whatever the report says.
            bool unverified = pump.Unverified || seconds > 1;
            if (0 < _unverified.Given)
            {
                Correct(pump.Unverified);
            }

            if (unverified && !(0 < _unverified.Given))
            {
                _unverified.AddBolus(Trace);
            }

            // In a long gap the pump heard nothing, so it ran only at the start.
            _flowSeconds = seconds < DrugPlan.PumpTimeOutSeconds ? seconds : DrugPlan.PumpTimeOutSeconds;
            if (seconds > 1)
            {
                _likelyPerSecond /= _flowSeconds;
                _excessPerSecond /= _flowSeconds;
            }
            else if (seconds == 0)
            {
                _model.AddBolus(_likelyPerSecond);
                Excess.AddBolus(_excessPerSecond);
                _unverified.AddBolus(unverified ? _likelyPerSecond + _excessPerSecond : 0);
            }
        }

        /// <summary>Returns the likeliest dose in the report's next second, for the drug model.</summary>
        public double NextSecond()
        {
            bool flows = _flowSeconds-- > 0;
            double likely = flows ? _likelyPerSecond : 0, excess = flows ? _excessPerSecond : 0;
            if (0 < _unverified.Given)
            {
                _unverified.Advance(Real.Max(0, likely + excess));
            }

            if (Excess.Plasma != 0 || excess != 0)
            {
                Excess.Advance(excess);
            }

            if (Stale.Plasma != 0)
            {
                Stale.Advance(0);
            }

            return likely;
        }

        /// <summary>The power has been off for an unknown time, in which all of the drug may have worn off.</summary>
        /// <param name="assumedMl">What the model is about to be given for the time before the power went.</param>
        public void AfterRestore(double assumedMl)
        {
            Stale.Add(_model, 1);
            Stale.AddBolus(assumedMl * _amountPerMl);
        }

        /// <summary>The stale levels are left out, since a restore makes them anew.</summary>
        public void Serialize(StateCodec codec)
        {
            _unverified.Given = codec.Number(_unverified.Given);
            _unverified.Serialize(codec);
            Excess.Given = codec.Number(Excess.Given);
            Excess.Serialize(codec);
        }

        // Whatever is taken back, or moves between the likeliest dose and the excess, belongs to the unverified spell.
        // Any drug beyond that is left to count as just given, which is the cautious time for it.
        private void Correct(bool stillUnverified)
        {
            double likely = _likelyPerSecond, excess = _excessPerSecond, whole = _unverified.Given;
            double lateLikely = Real.Min(likely, Real.Max(0, -excess));
            double lateExcess = Real.Min(excess, Real.Max(0, -likely));
            _likelyPerSecond -= lateLikely;
            _excessPerSecond -= lateExcess;
            _model.Add(_unverified, lateLikely / whole);
            Excess.Add(_unverified, lateExcess / whole);
            if (Excess.Given < Trace)
            {
                Excess.Add(Excess, -1);
            }

            _unverified.Add(_unverified, stillUnverified ? Real.Max(-1, (lateLikely + lateExcess) / whole) : -1);
        }
    }
}
