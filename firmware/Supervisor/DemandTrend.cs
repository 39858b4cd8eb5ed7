using NanoTiva.Control;
using NanoTiva.Numerics;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>
    /// Compares the propofol that the patient seems to need with the recent mean. If the line has come out, or BIS
    /// reads too high, the control law keeps BIS near the target by asking for ever more, so the demand shows it first.
    /// </summary>
    /// <remarks>The numbers were set on two in three of the twins. docs/alarms.md has the results.</remarks>
    internal sealed class DemandTrend
    {
        // The level is still finding its value after induction, so the mean begins late, and is used later still.
        private const int MeanFromSeconds = 480, JudgeFromSeconds = 600, MeanSeconds = 1200;

        // A BIS that stays above its target is demand that the law has not met yet. A larger error has its own alarms.
        private const double SharePerBis = 0.02, MostErrorBis = 10, ErrorSeconds = 120;

        private int _seconds;
        private double _meanCe, _meanPotency, _errorBis;

        /// <summary>Counts a second of automatic maintenance, and returns whether the demand is high.</summary>
        /// <param name="errorBis">The reading less the target.</param>
        public bool Tick(Dosing dosing, double errorBis)
        {
            double levelCe = dosing.Controller.Propofol.Effect, potency = dosing.PropofolLevel.TargetPotency;
            _errorBis += (Real.Clamp(errorBis, -MostErrorBis, MostErrorBis) - _errorBis) / ErrorSeconds;

            // A level that a stop or a faulty pump has let fall is not what the patient needs.
            if (dosing.Propofol.IsRecovered)
            {
                _seconds += _seconds < MeanFromSeconds + MeanSeconds ? 1 : 0;
                int averaged = _seconds > MeanFromSeconds ? _seconds - MeanFromSeconds : 1;
                _meanCe += (levelCe - _meanCe) / averaged;
                _meanPotency += (potency - _meanPotency) / averaged;
            }

            if (_seconds < JudgeFromSeconds)
            {
                return false;
            }

            // A deeper target explains a higher level. So does a bolus by hand, to which the law adds nothing.
            double usualCe = _meanPotency < potency ? _meanCe * potency / _meanPotency : _meanCe;
            return (AlarmTable.RisingDemand - SharePerBis * _errorBis) * usualCe < levelCe && 0 < dosing.Propofol.Rate;
        }

        public void Serialize(StateCodec codec)
        {
            _seconds = codec.Whole(_seconds);
            _meanCe = codec.Number(_meanCe);
            _meanPotency = codec.Number(_meanPotency);
            _errorBis = codec.Number(_errorBis);
        }
    }
}
