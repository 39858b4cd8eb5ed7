using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Control
{
    /// <summary>
    /// A PID whose one output sets the two rates in proportion (Merigo et al. 2019), in the discrete form of
    /// Aubouin-Pairault et al. 2024, and with conditional integration against wind-up.
    /// </summary>
    internal sealed class RatioPid : DosingLaw
    {
        /// <summary>The derivative is smoothed over its own time divided by this.</summary>
        public const double DerivativeFilter = 5;

        private readonly Plan _plan;
        private double _error, _integral, _derivative, _output;
        private double _lastBis = 100;
        private int _seconds;
        private bool _restarting;

        public RatioPid(Plan plan)
        {
            _plan = plan;
        }

        private PidGains Gains => _seconds < _plan.Pid.InductionSeconds ? _plan.Pid.Induction : _plan.Pid.Maintenance;

        public override void Advance()
        {
            if (++_seconds == _plan.Pid.InductionSeconds)
            {
                // The output does not jump at the change of gains.
                _integral = _output / Gains.Gain - _error - _derivative;
            }
        }

        public override void Observe(double bis, int seconds, double targetBis)
        {
            PidGains gains = Gains;
            double gain = gains.Gain, td = gains.TdSeconds, lag = td / DerivativeFilter;
            _error = bis - targetBis;
            _derivative = _restarting ? 0 : (lag * _derivative + td * (bis - _lastBis)) / (seconds + lag);
            _lastBis = bis;
            if (_restarting)
            {
                // Carry on from the rate in force. The error is left out, so that it is acted on and not absorbed.
                _integral = _output / gain;
                _restarting = false;
            }

            double integral = _integral + seconds / gains.TiSeconds * _error;
            double output = gain * (_error + integral + _derivative);
            bool windsUp = _error < 0 ? output < 0 : _plan.Propofol.MaxRatePerSecond < output;
            _integral = InCharge && !windsUp ? integral : _integral;
            _output = gain * (_error + _integral + _derivative);
        }

        public override QpStatus Step(double targetBis)
        {
            PropofolMgPerSecond = _output;
            RemifentanilUgPerSecond = _plan.Ratio * _output;
            return QpStatus.Optimal;
        }

        public override void TakeOver(double propofolMgPerSecond)
        {
            _output = propofolMgPerSecond;
            _restarting = true;
        }

        public override void Serialize(StateCodec codec)
        {
            _seconds = codec.Whole(_seconds);
            _restarting = codec.Whole(_restarting ? 1 : 0) == 1;
            _lastBis = codec.Number(_lastBis);
            _error = codec.Number(_error);
            _integral = codec.Number(_integral);
            _derivative = codec.Number(_derivative);
            _output = codec.Number(_output);
        }
    }
}
