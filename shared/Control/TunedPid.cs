using NanoTiva.Numerics;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Control
{
    /// <summary>
    /// The yardstick: a PID on the filtered BIS, with a gain that follows weight and age, tuned on twins of real
    /// patients. Its one output sets the two rates in proportion.
    /// </summary>
    internal sealed class TunedPid : DosingLaw
    {
        public const double FilterSeconds = 7;

        private const double NoReading = -1;

        private readonly Plan _plan;
        private readonly double _patientScale;
        private double _filtered = NoReading, _integral, _output;
        private int _seconds;

        public TunedPid(Plan plan)
        {
            _plan = plan;
            _patientScale = PatientScale(plan);
        }

        public static double PatientScale(Plan plan) => plan.WeightKg / 70 * Real.Exp(-0.01 * (plan.AgeYears - 55));

        public override void Advance() => _seconds++;

        public override void Observe(double bis, int seconds, double targetBis)
        {
            PidPlan pid = _plan.Pid;
            PidGains gains = _seconds < pid.InductionSeconds ? pid.Induction : pid.Maintenance;
            double gain = gains.Gain * _patientScale;
            _filtered = _filtered < 0 ? bis : _filtered;

            // The equations are for a reading each second, so a slower monitor's counts once for each that it covers.
            for (int second = 0; second < seconds; second++)
            {
                double slope = (bis - _filtered) / FilterSeconds;
                _filtered += slope;
                double error = _filtered - targetBis;
                _output = gain * (error + gains.TdSeconds * slope) + _integral;
                if (InCharge && (0 < _output || 0 < error))
                {
                    _integral = Real.Max(0, _integral + gain * error / gains.TiSeconds);
                }
            }
        }

        public override QpStatus Step(double targetBis)
        {
            PropofolMgPerSecond = _output;
            RemifentanilUgPerSecond = _plan.Ratio * _output;
            return QpStatus.Optimal;
        }

        public override void Serialize(StateCodec codec)
        {
            _seconds = codec.Whole(_seconds);
            _filtered = codec.Number(_filtered);
            _integral = codec.Number(_integral);
            _output = codec.Number(_output);
        }
    }
}
