using NanoTiva.Control;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>The alarms for a BIS that stays away from its target while the law doses.</summary>
    internal sealed class BisWatch
    {
        private const double FarBis = 20, ShortBis = 3;
        private const int FarSeconds = 60, CeilingSeconds = 30;

        // An induction is given longer, but one that never takes, as with a line that has come out, is an alarm too.
        private const int InductionSeconds = 300;

        private int _lightSeconds, _deepSeconds, _ceilingSeconds;

        /// <param name="error">BIS less the target, or zero while the law is not dosing.</param>
        /// <param name="tick">1 if time has passed. A hang counts as a second, since nothing was seen in it.</param>
        public Alarms Update(double error, Phase phase, bool atCeiling, int tick)
        {
            _lightSeconds = FarBis < error ? _lightSeconds + tick : 0;
            _deepSeconds = error < -FarBis ? _deepSeconds + tick : 0;
            _ceilingSeconds = atCeiling && ShortBis < error ? _ceilingSeconds + tick : 0;
            return (_lightSeconds >= (phase == Phase.Inducing ? InductionSeconds : FarSeconds) ? Alarms.BisHigh : 0)
                | (_deepSeconds >= FarSeconds ? Alarms.BisLow : 0)
                | (_ceilingSeconds >= CeilingSeconds ? Alarms.Ceiling : 0);
        }

        public void Serialize(StateCodec codec)
        {
            _lightSeconds = codec.Whole(_lightSeconds);
            _deepSeconds = codec.Whole(_deepSeconds);
            _ceilingSeconds = codec.Whole(_ceilingSeconds);
        }
    }
}
