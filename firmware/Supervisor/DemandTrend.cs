using NanoTiva.Control;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>
    /// Compares the model's propofol level with its own recent mean. If the line has come out, or BIS reads too high,
    /// the control law keeps BIS near the target for a while by asking for ever more, so the level shows it first.
    /// </summary>
    internal sealed class DemandTrend
    {
        // The level is still finding its value just after induction.
        private const int SettleSeconds = 600;
        private const int MeanSeconds = 1200;

        private int _seconds;
        private double _meanCe, _meanPotency;

        /// <summary>Counts a second of automatic maintenance, and returns whether the level is high.</summary>
        public bool Tick(Dosing dosing)
        {
            DrugModel model = dosing.Controller.Propofol;
            double potency = dosing.PropofolLevel.TargetPotency;
            _seconds += _seconds < MeanSeconds ? 1 : 0;
            if (dosing.Propofol.IsRecovered || _seconds == 1)
            {
                _meanCe += (model.Effect - _meanCe) / _seconds;
                _meanPotency += (potency - _meanPotency) / _seconds;
            }

            // A deeper target explains a higher level. So does a bolus by hand, to which the law adds nothing.
            double expected = _meanPotency < potency ? _meanCe * potency / _meanPotency : _meanCe;
            return _seconds >= SettleSeconds && AlarmTable.RisingDemand * expected < model.Effect
                && 0 < dosing.Propofol.Rate;
        }

        public void Serialize(StateCodec codec)
        {
            _seconds = codec.Whole(_seconds);
            _meanCe = codec.Number(_meanCe);
            _meanPotency = codec.Number(_meanPotency);
        }
    }
}
