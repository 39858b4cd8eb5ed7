using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Devices
{
    // Chooses and sends the next command.
    internal sealed partial class PumpDriver
    {
        private const int KeepAliveMs = 1000;
        private const int CountOverdueMs = 4000;
        private const int RateCheckMs = 6000;
        private const int BridgeMs = 60000;
        private const long NotYetSet = long.MaxValue;

        private readonly byte[] _versionFrame;
        private readonly byte[] _countFrame;
        private readonly byte[] _clearFrame;
        private readonly byte[] _readRateFrame;
        private readonly byte[] _runFrame;
        private readonly byte[] _stopFrame;
        private readonly byte[] _writeRateFrame = new byte[20];
        private readonly int _rateOffset;

        private Command _sent;

        // SafeMode, then Version, then None once the pump has said what it is.
        private Command _greeting = Command.SafeMode;
        private bool _stopOwed;
        private bool _countOwed = true;
        private bool _rateReadOwed;

        // A rate that has been sent and not yet read back, and when it, or a RUN, will have taken effect.
        private int _writtenUlPerHour = Unknown;
        private long _writtenAtMs;
        private long _countedAtMs = Polling.LongAgoMs;
        private long _rateReadAtMs;
        private long _retryAtMs = Polling.LongAgoMs;
        private long _bridgeUntilMs;

        private enum Command
        {
            None,
            SafeMode,
            Stop,
            Clear,
            WriteSetting,
            WriteRate,
            Run,

            // From here on, the reply has data.
            Version,
            Count,
            ReadSetting,
            ReadRate,
        }

        /// <summary>For the line, when it is free. Returns false, and sets the idle time, if nothing is due.</summary>
        public bool Send(IBytePort port, long nowMs)
        {
            Command command = Choose(nowMs);
            if (command == Command.None)
            {
                long keepAliveMs = _countedAtMs + KeepAliveMs;
                bool retryFirst = _greeting != Command.None || (nowMs < _retryAtMs && _retryAtMs < keepAliveMs);
                IdleUntilMs = retryFirst ? _retryAtMs : keepAliveMs;
                return false;
            }

            _sent = command;
            Contact.WentUnfed |= nowMs - Contact.SentAtMs >= PumpContact.PumpTimeOutMs;
            Contact.SentAtMs = nowMs;
            if (command == Command.WriteRate)
            {
                port.Write(_writeRateFrame, 0, PrepareRate(nowMs));
            }
            else
            {
                byte[] frame = command == Command.Count ? _countFrame : Prepare(command, nowMs);
                port.Write(frame, 0, frame.Length);
            }

            return true;
        }

        private Command Choose(long nowMs)
        {
            if (_stopOwed)
            {
                return Command.Stop;
            }

            if (_greeting != Command.None)
            {
                return nowMs < _retryAtMs ? Command.None : _greeting;
            }

            if (!Contact.InStep)
            {
                return Command.Version;
            }

            if (_rateReadOwed)
            {
                return Command.ReadRate;
            }

            if (_countOwed)
            {
                return Command.Count;
            }

            Command command = _started ? ChooseWhileRunning(nowMs) : ChooseWhileStopped(nowMs);
            if (command != Command.None)
            {
                return command;
            }

            if ((_interrupted || _refusing || _strikes > 0) && _configured && IsAsWanted())
            {
                _interrupted = false;
                _refusing = false;
                _strikes = 0;
            }

            if (nowMs - _countedAtMs < KeepAliveMs)
            {
                return Command.None;
            }

            if (!_started)
            {
                // A pump at rest can be reset at its keypad, so its settings are read again before it runs.
                _settings.Restart();
            }

            return Command.Count;
        }

        private Command ChooseWhileRunning(long nowMs)
        {
            if (_demandUlPerHour == 0)
            {
                if (_bridgeUntilMs == NotYetSet)
                {
                    _bridgeUntilMs = nowMs + BridgeMs;
                }
                else if (nowMs >= _bridgeUntilMs)
                {
                    return Command.Stop;
                }
            }

            // However often the demand changes, the counter is read.
            if (nowMs - _countedAtMs >= CountOverdueMs && _sent != Command.Count)
            {
                return Command.Count;
            }

            // The rate can be changed at the keypad by less than the counter would soon show.
            return _rateUlPerHour != _wantedUlPerHour ? Command.WriteRate
                : nowMs - _rateReadAtMs >= RateCheckMs ? Command.ReadRate
                : Command.None;
        }

        private Command ChooseWhileStopped(long nowMs)
        {
            if (!IsAtRest(_motion))
            {
                return Command.Stop;
            }

            if (_paused || nowMs < _retryAtMs || (_configured && _wantedUlPerHour == 0))
            {
                return Command.None;
            }

            // A paused pump would resume where it was, so it is brought to a full stop first.
            return _motion == PumpMotion.Paused ? Command.Stop
                : _clearRequested ? Command.Clear
                : !_settings.AllRight ? (_settings.WriteIsNext ? Command.WriteSetting : Command.ReadSetting)
                : _rateUlPerHour != _wantedUlPerHour ? Command.WriteRate
                : Command.Run;
        }

        private byte[] Prepare(Command command, long nowMs)
        {
            switch (command)
            {
                case Command.ReadRate:
                    return _readRateFrame;
                case Command.Version:
                    return _versionFrame;
                case Command.SafeMode:
                    return _settings.SafeModeFrame;
                case Command.Clear:
                    _countOwed = true;
                    return _clearFrame;
                case Command.Run:
                    _started = true;
                    _startUnconfirmed = true;
                    _writtenAtMs = nowMs + WireMs(_runFrame.Length);
                    return _runFrame;
                case Command.Stop:
                    IsUrgent = false;
                    _stopOwed = true;
                    EndRun();
                    return _stopFrame;
                default:
                    return _settings.TakeFrame();
            }
        }

        private int PrepareRate(long nowMs)
        {
            byte[] frame = _writeRateFrame;
            int end = PumpNumber.Write(_wantedUlPerHour, frame, _rateOffset);
            if (!_started)
            {
                // Only a stopped pump takes a unit.
                frame[end++] = (byte)'M';
                frame[end++] = (byte)'H';
            }

            int size = PumpFrame.Seal(frame, end);
            _writtenUlPerHour = _wantedUlPerHour;
            _writtenAtMs = nowMs + WireMs(size);
            _writeAnswered = false;
            _rateReadOwed = true;
            return size;
        }

        // At 19200 baud. At another speed the counter makes up the difference.
        private static int WireMs(int bytes)
        {
            return (bytes + 1) / 2;
        }
    }
}
