using NanoTiva.Control;
using NanoTiva.Firmware.Devices;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>Detects when so much has gone unseen that dosing must not carry on unasked.</summary>
    internal sealed class ContactWatch
    {
        private const int LongestHangSeconds = 60;

        // A pump can be back before a monitor that went with it is missed, so a device counts as gone for this long.
        private readonly int _memorySeconds;
        private int _monitorSeconds, _propofolSeconds, _remifentanilSeconds;

        public ContactWatch(int readingSeconds)
        {
            _memorySeconds = 2 * readingSeconds + 2;
        }

        /// <summary>Returns whether the input ends a long hang, or all three devices have gone together.</summary>
        public bool Update(SupervisorInput input)
        {
            int seconds = input.Seconds;
            bool monitor = input.Monitor == MonitorStatus.Silent;
            bool propofol = input.Propofol.Status == PumpStatus.Silent || input.Propofol.CounterZeroed;
            bool remifentanil = input.Remifentanil.Status == PumpStatus.Silent || input.Remifentanil.CounterZeroed;
            bool any = monitor || propofol || remifentanil;
            if (any || _monitorSeconds + _propofolSeconds + _remifentanilSeconds > 0)
            {
                _monitorSeconds = Remember(monitor, _monitorSeconds - seconds);
                _propofolSeconds = Remember(propofol, _propofolSeconds - seconds);
                _remifentanilSeconds = Remember(remifentanil, _remifentanilSeconds - seconds);
            }

            return seconds > LongestHangSeconds
                || (any && _monitorSeconds * _propofolSeconds * _remifentanilSeconds > 0);
        }

        public void Serialize(StateCodec codec)
        {
            _monitorSeconds = codec.Whole(_monitorSeconds);
            _propofolSeconds = codec.Whole(_propofolSeconds);
            _remifentanilSeconds = codec.Whole(_remifentanilSeconds);
        }

        private int Remember(bool gone, int secondsLeft) => gone ? _memorySeconds : secondsLeft > 0 ? secondsLeft : 0;
    }
}
