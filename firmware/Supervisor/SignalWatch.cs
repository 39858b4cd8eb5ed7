using NanoTiva.Control;
using NanoTiva.Firmware.Devices;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>Decides which readings are valid, and whether there are enough of them to dose on.</summary>
    internal sealed class SignalWatch
    {
        private const int ReadingsToReturn = 3;

        // The monitor smooths BIS over ten seconds or more. A larger jump is accepted once the next reading agrees.
        private const int PlausibleJumpTenths = 120;

        private readonly int _intervalSeconds, _lostAfterSeconds = AlarmTable.DelaySecondsOf(Alarms.SignalLost);
        private int _validTenths = SupervisorInput.NoReading, _unconfirmedTenths = SupervisorInput.NoReading;
        private int _ageSeconds, _gapSeconds, _readings;

        public SignalWatch(int intervalSeconds)
        {
            _intervalSeconds = intervalSeconds;
        }

        /// <summary>The last valid reading.</summary>
        public double Bis;

        /// <summary>The suppression ratio and the EMG that came with it, if they did.</summary>
        public int SuppressionTenths = SupervisorInput.NoReading, EmgTenths = SupervisorInput.NoReading;

        /// <summary>
        /// There have been enough readings since the signal was last lost, and it has not been lost again.
        /// </summary>
        public bool IsGood;

        /// <summary>Good, and not in the first seconds of an outage either.</summary>
        public bool IsGoodNow;

        /// <summary>The outage has lasted ten seconds, and the signal is not yet good again.</summary>
        public bool IsLost;

        /// <summary>Returns whether the input brought a reading to learn from.</summary>
        public bool Update(SupervisorInput input)
        {
            int tenths = input.BisTenths;

            // In ASCII a quick induction can fall by more than that at every record, so a fall that goes on agrees.
            bool valid = tenths != SupervisorInput.NoReading
                && (Agrees(tenths, _validTenths) || Agrees(tenths, _unconfirmedTenths)
                    || (tenths < _unconfirmedTenths && _unconfirmedTenths < _validTenths));

            // A lone reading between a gap and silence may be a stuck monitor's old one, so it did not end the gap.
            _ageSeconds += IsLost && _readings == 0 ? 0 : input.Seconds;
            int outageSeconds = input.Monitor == MonitorStatus.Silent ? _ageSeconds + _gapSeconds : _ageSeconds;

            // A reading that ends a gap of exactly ten seconds is in time: that is one lost record in ASCII.
            // After a restart the driver cannot tell a stuck monitor's first packet from a fresh one.
            if (outageSeconds >= _lostAfterSeconds + (valid ? 1 : 0) || input.Command == Command.Resume)
            {
                IsLost = true;
                _readings = 0;
            }

            if (valid)
            {
                _validTenths = tenths;
                SuppressionTenths = input.SuppressionTenths;
                EmgTenths = input.EmgTenths;
                _unconfirmedTenths = SupervisorInput.NoReading;
                _gapSeconds = _ageSeconds > _intervalSeconds ? _ageSeconds : 0;
                _ageSeconds = 0;
                _readings += _readings < ReadingsToReturn ? 1 : 0;
            }
            else if (tenths != SupervisorInput.NoReading)
            {
                _unconfirmedTenths = tenths;
            }

            Bis = _validTenths / 10.0;
            IsGood = _readings == ReadingsToReturn;
            IsGoodNow = IsGood && input.Monitor == MonitorStatus.Good && _ageSeconds <= 2 * _intervalSeconds;
            IsLost &= !IsGood;
            return valid;
        }

        public void Serialize(StateCodec codec)
        {
            _validTenths = codec.Whole(_validTenths);
            _unconfirmedTenths = codec.Whole(_unconfirmedTenths);
            SuppressionTenths = codec.Whole(SuppressionTenths);
            EmgTenths = codec.Whole(EmgTenths);
            _ageSeconds = codec.Whole(_ageSeconds);
            _gapSeconds = codec.Whole(_gapSeconds);
            _readings = codec.Whole(_readings);
            IsLost = codec.Flag(IsLost);
        }

        private static bool Agrees(int tenths, int other) =>
            other != SupervisorInput.NoReading && tenths - other is >= -PlausibleJumpTenths and <= PlausibleJumpTenths;
    }
}
