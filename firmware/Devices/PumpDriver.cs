using System;
using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Devices
{
    /// <summary>Makes one NE-1000 deliver the demanded rate, and books what it really delivers.</summary>
    /// <remarks>
    /// No command is taken as done because it was answered. Each is chosen afresh from what the pump was last seen to
    /// do (PumpDriver.Commands.cs), and each reply only updates that knowledge (PumpDriver.Replies.cs), so a lost,
    /// refused or ignored command needs no path of its own.
    /// </remarks>
    internal sealed partial class PumpDriver
    {
        // For the line.
        public readonly int Address;
        public readonly PumpContact Contact = new PumpContact();
        public bool IsUrgent;
        public long IdleUntilMs;

        private const int Unknown = -1;

        private readonly PumpLine _line;
        private readonly PumpSettings _settings;
        private readonly VolumeLedger _ledger;
        private readonly int _minUlPerHour;
        private readonly int _maxUlPerHour;

        // What is asked of the pump. The wanted rate is the demand, or the minimum while a zero demand is young.
        private int _demandUlPerHour;
        private int _wantedUlPerHour;
        private bool _stopRequested;
        private bool _withheld;
        private bool _clearRequested;

        // What the pump is doing. It is started from our RUN until anything stops it.
        private PumpMotion _motion;
        private int _rateUlPerHour = Unknown;
        private bool _started;
        private bool _startUnconfirmed;
        private bool _found;
        private bool _configured;
        private bool _everConfigured;

        // What is wrong with it.
        private bool _paused;
        private bool _refusing;
        private bool _stalled;
        private bool _interrupted;

        public PumpDriver(PumpLine line, int address, double boreMm, double maxMlPerHour)
        {
            int bore = PumpNumber.Round(boreMm);
            double topMlPerHour = PumpSpeed.MaxMlPerHour(bore / 1000.0);
            int top = PumpNumber.Floor(topMlPerHour);
            int max = PumpNumber.Floor(maxMlPerHour);
            _maxUlPerHour = max < top ? max : top;
            _minUlPerHour = PumpNumber.Floor(PumpSpeed.MinMlPerHour(bore / 1000.0)) + 1;
            if (address < 0 || address > 99 || bore < 100 || bore > 50000 || _maxUlPerHour < _minUlPerHour)
            {
                throw new ArgumentException("A pump needs an address to 99, a bore of 0.1 to 50 mm and a top rate.");
            }

            Address = address;
            _line = line;
            _settings = new PumpSettings(address, boreMm);
            _ledger = new VolumeLedger(topMlPerHour);
            _versionFrame = PumpFrame.Command(address, "VER");
            _countFrame = PumpFrame.Command(address, "DIS");
            _clearFrame = PumpFrame.Command(address, "CLDINF");
            _readRateFrame = PumpFrame.Command(address, "RAT");
            _runFrame = PumpFrame.Command(address, "RUN");
            _stopFrame = PumpFrame.Command(address, "STP");
            _rateOffset = PumpFrame.WriteCommand(_writeRateFrame, address, "RAT");
            line.Attach(this);
        }

        public PumpStatus Status =>
            Contact.IsSilent ? PumpStatus.Silent
            : _paused ? PumpStatus.Paused
            : _refusing ? PumpStatus.Refusing
            : _stalled ? PumpStatus.Stalled
            : _interrupted ? PumpStatus.Interrupted
            : _configured ? PumpStatus.Ready
            : PumpStatus.Connecting;

        /// <summary>The pump was last seen doing what was last demanded.</summary>
        public bool Confirmed => IsAsWanted() && !(_stalled && _started);

        /// <summary>The counter as first read, before anything was changed; zero once it has been cleared.</summary>
        public double FoundMl { get; private set; }

        public bool FoundRunning { get; private set; }

        /// <summary>The counter as last read.</summary>
        public double CounterMl => _ledger.CounterMl;

        /// <summary>In all, what may have flowed beyond <see cref="BookedMl"/> where a counter was zeroed.</summary>
        public double UnprovenMl => _ledger.UnprovenMl;

        /// <summary>How often the pump has stopped unbidden. The retries of one stall count once.</summary>
        public int Restarts { get; private set; }

        /// <summary>When <see cref="Poll"/> is next needed even if no byte arrives.</summary>
        public long NextDueMs => _line.NextDueMs;

        /// <summary>Serves the whole line, so it also moves on another pump that shares it.</summary>
        public void Poll(long nowMs)
        {
            _line.Poll(nowMs);
        }

        /// <summary>
        /// The best estimate of what the pump has delivered since this driver began. It steps back when the counter
        /// shows that the pump stopped earlier than was thought.
        /// </summary>
        public double BookedMl(long nowMs)
        {
            return _ledger.BookedMl(nowMs);
        }

        /// <summary>What the counter would show, unrounded, if it agreed with <see cref="BookedMl"/>.</summary>
        public double ExpectedCounterMl(long nowMs)
        {
            return _ledger.ExpectedCounterMl(nowMs);
        }

        /// <summary>Asks for a rate. One that is not finite, or is below the pump's minimum, counts as zero.</summary>
        public void Demand(double mlPerHour)
        {
            int rate = PumpNumber.Round(mlPerHour);
            rate = rate < _minUlPerHour ? 0 : rate > _maxUlPerHour ? _maxUlPerHour : rate;
            if (rate == _demandUlPerHour)
            {
                return;
            }

            // Restarting writes the pump's non-volatile memory, so a brief zero is bridged at the minimum rate.
            _demandUlPerHour = rate;
            _wantedUlPerHour = rate == 0 && _started ? _minUlPerHour : rate;
            _bridgeUntilMs = NotYetSet;
            _stopRequested = _withheld = false;
            _line.Wake();
        }

        /// <summary>Stops the pump ahead of anything else, until the next demand above zero.</summary>
        public void Stop()
        {
            Withhold();
            _stalled = _withheld = false;
        }

        /// <summary>
        /// The same while drug will be wanted again, so that a stall, even one just now, stays known.
        /// </summary>
        public void Withhold()
        {
            _withheld = true;
            if (_stopRequested)
            {
                return;
            }

            _stopRequested = true;
            _demandUlPerHour = 0;
            _wantedUlPerHour = 0;
            OweStop();
            _line.Wake();
        }

        /// <summary>The operator's word that a pump which was stopped at its keypad may run again.</summary>
        public void Release()
        {
            // With no demand a stall is never retried, so nothing else could end it.
            _stalled = _stalled && (_paused || _demandUlPerHour > 0);
            _paused = false;
            _line.Wake();
        }

        /// <summary>The operator's word for a new case: zeroes the counter, and lets the bore be set.</summary>
        public void ClearCounter()
        {
            _clearRequested = true;
            _everConfigured = false;
            _refusing = false;
            _retryAtMs = Polling.LongAgoMs;
            Unconfigure();
            if (_started)
            {
                OweStop();
            }

            _line.Wake();
        }

        private bool IsAsWanted()
        {
            return !_stopOwed && !_countOwed && (_started
                ? !_startUnconfirmed && _writtenUlPerHour == Unknown && _rateUlPerHour == _wantedUlPerHour
                : _wantedUlPerHour == 0 && IsAtRest(_motion));
        }

        private static bool IsAtRest(PumpMotion motion)
        {
            return motion == PumpMotion.Stopped || motion == PumpMotion.Paused;
        }

        private void Unconfigure()
        {
            _configured = false;
            _settings.Restart();
        }

        private void OweStop()
        {
            _stopOwed = true;
            IsUrgent = true;
        }
    }
}
