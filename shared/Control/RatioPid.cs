using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Control
{
    /// <summary>
    /// A PID whose one output sets the two rates in proportion (Merigo et al. 2019), in the discrete form and with the
    /// gains of Aubouin-Pairault et al. 2024, and with conditional integration against wind-up.
    /// </summary>
    internal sealed class RatioPid : DosingLaw
    {
        private const double InductionGain = 0.03595, InductionTi = 1344, InductionTd = 8.235;
        private const double MaintenanceGain = 0.04036, MaintenanceTi = 519.9, MaintenanceTd = 3.818;
        private const int MaintenanceFromSeconds = 598;
        private const double DerivativeFilter = 5;

        private readonly Plan _plan;
        private double _gain = InductionGain, _ti = InductionTi, _td = InductionTd;
        private double _error, _integral, _derivative, _output;
        private double _lastBis = 100;
        private int _seconds;
        private bool _restarting;

        public RatioPid(Plan plan)
        {
            _plan = plan;
        }

        public override void Advance()
        {
            if (++_seconds == MaintenanceFromSeconds)
            {
                _gain = MaintenanceGain;
                _ti = MaintenanceTi;
                _td = MaintenanceTd;
                _integral = _output / _gain - _error - _derivative;
            }
        }

        public override void Observe(double bis, int seconds, double targetBis)
        {
            double lag = _td / DerivativeFilter;
            _error = bis - targetBis;
            _derivative = _restarting ? 0 : (lag * _derivative + _td * (bis - _lastBis)) / (seconds + lag);
            _lastBis = bis;
            if (_restarting)
            {
                // Carry on from the rate in force. The error is left out, so that it is acted on and not absorbed.
                _integral = _output / _gain;
                _restarting = false;
            }

            double integral = _integral + seconds / _ti * _error;
            double output = _gain * (_error + integral + _derivative);
            bool windsUp = _error < 0 ? output < 0 : _plan.Propofol.MaxRatePerSecond < output;
            _integral = windsUp ? _integral : integral;
            _output = _gain * (_error + _integral + _derivative);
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
    }
}
