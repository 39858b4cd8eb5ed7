using System;
using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Devices
{
    /// <summary>
    /// Joins a <see cref="PumpMachine"/> to one NE-1000. It turns commands into bytes, and bytes and the passing of
    /// time into events, and tells the ledger what the pump was seen to do.
    /// </summary>
    internal sealed class PumpDriver
    {
        public readonly int Address;
        public readonly PumpMachine Machine = new(PumpSettings.Count);
        public readonly PumpContact Contact = new();
        public readonly VolumeLedger Ledger;

        /// <summary>The counter as first read, before anything was changed; zero once it has been cleared.</summary>
        public double FoundMl;

        public bool FoundRunning, FoundAfterPowerCut;

        /// <summary>How often the pump has stopped unbidden. The retries of one stall count once.</summary>
        public int Restarts;

        /// <summary>How often its counter has begun anew unbidden.</summary>
        public int Zeroings;

        // The counter is read at every second keep-alive, and in any case when it is overdue.
        private const int CountMs = 1500, CountOverdueMs = 3000;

        // Each start writes the pump's non-volatile memory, which a brief zero demand is not worth.
        private const int LingerMs = 60000;
        private const long NotYetSet = long.MaxValue;

        private readonly PumpLine _line;
        private readonly PumpSettings _settings;
        private readonly byte[] _countFrame, _readRateFrame, _frame = new byte[20];
        private readonly int _minUlPerHour, _maxUlPerHour;
        private long _countedAtMs = Polling.LongAgoMs, _restAtMs;

        // When the last RAT or RUN will have reached the pump.
        private long _writtenAtMs;
        private bool _found, _identified, _setUp;

        public PumpDriver(PumpLine line, int address, double boreMm, double maxMlPerHour)
        {
            int bore = PumpNumber.Round(boreMm);
            double topMlPerHour = PumpSpeed.MaxMlPerHour(bore / 1000.0);
            _maxUlPerHour = PumpNumber.Floor(topMlPerHour < maxMlPerHour ? topMlPerHour : maxMlPerHour);
            _minUlPerHour = PumpNumber.Floor(PumpSpeed.MinMlPerHour(bore / 1000.0)) + 1;
            if (address < 0 || address > 99 || bore < 100 || bore > 50000 || _maxUlPerHour < _minUlPerHour)
            {
                throw new ArgumentException("A pump needs an address to 99, a bore of 0.1 to 50 mm and a top rate.");
            }

            Address = address;
            Ledger = new VolumeLedger(topMlPerHour);
            _line = line;
            _settings = new PumpSettings(bore);
            _countFrame = PumpFrame.Command(address, PumpWords.Count);
            _readRateFrame = PumpFrame.Command(address, PumpWords.Rate);
            line.Attach(this);
        }

        /// <summary>Asks for a rate. One that is not finite, or is below the pump's minimum, counts as zero.</summary>
        public void Demand(double mlPerHour)
        {
            int rate = PumpNumber.Round(mlPerHour);
            if (rate >= _minUlPerHour)
            {
                Order(PumpGoal.Flow, rate < _maxUlPerHour ? rate : _maxUlPerHour);
            }
            else if (Machine.Goal != PumpGoal.Linger && Machine.Goal != PumpGoal.Rest)
            {
                _restAtMs = NotYetSet;
                Order(PumpGoal.Linger, _minUlPerHour);
            }
        }

        public void Order(PumpGoal goal, int ulPerHour)
        {
            Contact.IsUrgent |= Machine.Order(goal, ulPerHour);
            _line.Wake();
        }

        /// <summary>Lets a pump that was stopped at its keypad run again.</summary>
        public void Release()
        {
            Machine.ReleaseKey();
            _line.Wake();
        }

        /// <summary>For a new case: zeroes the counter, and lets the bore be set.</summary>
        public void ClearCounter()
        {
            _settings.ClearsCounter = true;
            _setUp = false;
            Machine.Reconnect();
            _line.Wake();
        }

        /// <summary>For the line, when it is free. Returns false if nothing is due.</summary>
        public bool Send(IBytePort port, long nowMs)
        {
            PumpMachine machine = Machine;
            if (machine.Goal == PumpGoal.Linger)
            {
                _restAtMs = _restAtMs == NotYetSet ? nowMs + LingerMs : _restAtMs;
                machine.Order(nowMs < _restAtMs ? PumpGoal.Linger : PumpGoal.Rest, _minUlPerHour);
            }

            long uncountedMs = nowMs - _countedAtMs;
            PumpCommand command = machine.Next(
                uncountedMs >= CountOverdueMs ? PumpDue.Count
                : nowMs < Contact.KeepAliveAtMs ? PumpDue.Nothing
                : uncountedMs >= CountMs ? PumpDue.Count
                : PumpDue.KeepAlive);
            if (command == PumpCommand.None)
            {
                return false;
            }

            if (Contact.OnSend(nowMs))
            {
                machine.OnLapse();
            }

            byte[] frame = command == PumpCommand.Count ? _countFrame
                : command == PumpCommand.ReadRate ? _readRateFrame
                : Compose(command, nowMs);
            port.Write(frame, 0, frame[1] + 1);
            return true;
        }

        /// <summary>For the line. Returns true if the frame is the reply that is awaited.</summary>
        public bool OnFrame(PumpReplyReader reply, long nowMs)
        {
            if (reply.Alarm != PumpAlarm.None)
            {
                // It may have come unasked, with the reply still to come, so the exchange is left to time out.
                CountRestart(Machine.Phase >= PumpPhase.Starting);
                Ledger.StoppedBy(nowMs);
                Ledger.CounterWasZeroed |= reply.Alarm == PumpAlarm.PowerCut;
                FoundAfterPowerCut |= !_found && reply.Alarm == PumpAlarm.PowerCut;
                Machine.OnAlarm(reply.Alarm);
                return false;
            }

            // One STP only pauses a running pump.
            FoundRunning |= !_found && reply.Motion != PumpMotion.Stopped
                && (reply.Motion != PumpMotion.Paused || Machine.Sent == PumpCommand.Stop);
            if (!Fits(reply))
            {
                Machine.OnMotion(reply.Motion);
                Contact.OnStrayReply(reply.IsGarbledCommand);
                return false;
            }

            OnReply(reply, nowMs);
            return true;
        }

        /// <summary>For the line, when the awaited reply is overdue.</summary>
        public void OnNoReply(long nowMs)
        {
            PumpMachine machine = Machine;
            machine.OnNoReply();
            Ledger.Doubt(Contact.SentAtMs);
            if (!Contact.OnMiss(nowMs))
            {
                return;
            }

            // The pump may have heard everything, or nothing. Book the larger dose until its counter says.
            if (machine.Phase > PumpPhase.Starting)
            {
                if (machine.Phase == PumpPhase.MaybeStarted || machine.WrittenUlPerHour > Ledger.UlPerHour)
                {
                    Ledger.SetRate(machine.WrittenUlPerHour, _writtenAtMs);
                }

                Ledger.MayFlowUntil(Contact.MayRunUntilMs(nowMs));
                CountRestart(true);
            }

            _identified = false;
            machine.OnSilence();
        }

        // At 19200 baud. At another speed the counter makes up the difference.
        private static int WireMs(byte[] frame) => (frame[1] + 2) / 2;

        private byte[] Compose(PumpCommand command, long nowMs)
        {
            byte[] frame = _frame;
            int end;
            if (command is PumpCommand.ReadSetting or PumpCommand.WriteSetting)
            {
                // A bore that changes in mid-case means another syringe, which is not ours to overrule.
                _settings.WritesBore = !_setUp && FoundMl == 0 && Ledger.CounterMl == 0;
                end = _settings.WriteCommand(frame, Address, Machine.Setting, command == PumpCommand.WriteSetting);
            }
            else
            {
                end = PumpFrame.WriteCommand(frame, Address, command switch
                {
                    PumpCommand.WriteRate => PumpWords.Rate,
                    PumpCommand.Run => PumpWords.Run,
                    PumpCommand.Stop => PumpWords.Stop,
                    _ => PumpWords.Version,
                });
            }

            if (command == PumpCommand.WriteRate)
            {
                // Only a stopped pump is sure to take a unit.
                end = PumpNumber.Write(Machine.WrittenUlPerHour, frame, end);
                frame[end] = (byte)'M';
                frame[end + 1] = (byte)'H';
                end += Machine.Phase == PumpPhase.SettingRate ? 2 : 0;
            }

            PumpFrame.Seal(frame, end);
            _writtenAtMs = command is PumpCommand.WriteRate or PumpCommand.Run ? nowMs + WireMs(frame) : _writtenAtMs;
            return frame;
        }

        // Replies do not name their command, but they come in order, and differ in whether they have data.
        private bool Fits(PumpReplyReader reply)
        {
            PumpCommand sent = Machine.Sent;
            bool hasData = reply.DataEnd > reply.DataStart;
            bool isVersion = hasData && reply.Buffer[reply.DataStart] == 'N' && reply.IsVersion();
            if (sent == PumpCommand.None || (reply.IsError && reply.IsGarbledCommand))
            {
                return false;
            }

            if (sent == PumpCommand.Resync)
            {
                // Another device is let through to the check of its settings, which names it as such.
                _identified |= isVersion;
                return isVersion || (hasData && !_identified);
            }

            return isVersion
                ? Machine.Setting == PumpSettings.Model
                : reply.IsError || sent == PumpCommand.WriteSetting || hasData == (sent > PumpCommand.WriteSetting);
        }

        private void OnReply(PumpReplyReader reply, long nowMs)
        {
            PumpMachine machine = Machine;
            PumpCommand sent = machine.Sent;
            PumpPhase before = machine.Phase;
            long sentAtMs = Contact.SentAtMs, latestMs = Contact.OnAnswer(sent != PumpCommand.Resync, nowMs);
            bool infusing = reply.Motion == PumpMotion.Infusing, inMicrolitres = false;
            bool counts = sent == PumpCommand.Count
                || (sent == PumpCommand.ReadSetting && machine.Setting == PumpSettings.Counter);
            int number = counts ? reply.Infused(out inMicrolitres)
                : sent == PumpCommand.ReadRate ? reply.RateUlPerHour()
                : 0;
            bool right = sent == PumpCommand.ReadRate ? number == machine.WrittenUlPerHour
                : sent != PumpCommand.ReadSetting || _settings.IsRight(reply, machine.Setting, number);
            bool usable = number >= 0 && !reply.IsBasic;
            if (before >= PumpPhase.Running && !(infusing && usable))
            {
                CountRestart(true);
            }

            _setUp |= right && sent == PumpCommand.ReadSetting && machine.Setting == PumpSettings.Count - 1;
            machine.OnReply(reply.Motion, !usable ? PumpAnswer.Unusable : right ? PumpAnswer.Right : PumpAnswer.Wrong);
            if (machine.Phase >= PumpPhase.Running)
            {
                if (before < PumpPhase.Running)
                {
                    Ledger.Start(machine.WrittenUlPerHour, _writtenAtMs);
                }
                else if (sent == PumpCommand.ReadRate && number != Ledger.UlPerHour)
                {
                    Ledger.SetRate(number, right && before != PumpPhase.Running ? _writtenAtMs : sentAtMs);
                    _countedAtMs = right ? _countedAtMs : Polling.LongAgoMs;
                }

                Ledger.SeenFlowing(sentAtMs);
            }
            else if (sent == PumpCommand.Stop && machine.Phase != PumpPhase.Stopping)
            {
                Ledger.StoppedBy(sentAtMs + WireMs(_frame));
            }

            _countedAtMs = counts ? sentAtMs : _countedAtMs;
            if (counts && usable)
            {
                OnCount(number, inMicrolitres, latestMs);
            }
        }

        private void OnCount(int reading, bool inMicrolitres, long latestMs)
        {
            bool flowing = Machine.Phase >= PumpPhase.Running;
            bool replaced = Ledger.Reconcile(reading, inMicrolitres, flowing, _countedAtMs, latestMs);
            Machine.OnCount(replaced, Ledger.Flow.Evidence);
            Zeroings += replaced && (_found ? !_settings.ClearsCounter : FoundAfterPowerCut) ? 1 : 0;
            if (flowing && Ledger.Disagreed)
            {
                // Perhaps another rate was keyed in, and a keep-alive reads it.
                Contact.KeepAliveAtMs = latestMs;
            }

            if (!_found)
            {
                _found = true;
                FoundMl = Ledger.CounterMl;
            }

            if (_settings.ClearsCounter && reading == 0 && Machine.Phase == PumpPhase.Checking)
            {
                _settings.ClearsCounter = FoundRunning = false;
                FoundMl = 0;
            }
        }

        private void CountRestart(bool wasStarted) =>
            Restarts += wasStarted && Machine.Trouble != PumpStatus.Stalled ? 1 : 0;
    }
}
