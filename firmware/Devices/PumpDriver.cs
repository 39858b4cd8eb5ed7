using System;
using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Devices
{
    /// <summary>
    /// Joins a <see cref="PumpMachine"/> to one NE-1000. It turns commands into bytes, and bytes and the passing of
    /// time into events, and tells its <see cref="DeliveryEstimator"/> what was sent and what came back.
    /// </summary>
    internal sealed class PumpDriver
    {
        public readonly int Address;
        public readonly PumpMachine Machine = new(PumpSettings.Count);
        public readonly PumpContact Contact = new();
        public readonly DeliveryEstimator Delivery;

        /// <summary>The counter as first read, before anything was changed; zero once it has been cleared.</summary>
        public double FoundMl;

        public bool Found, FoundRunning;

        /// <summary>How often the pump has stopped unbidden. The retries of one stall count once.</summary>
        public int Restarts;

        // The counter is read at every second keep-alive, and whenever it is overdue. It is read at each one while it
        // is behind, or at zero, where a power cut would leave no trace on it.
        private const int CountMs = 1500, CloseCountMs = 1000, CountOverdueMs = 2100;

        // Each start writes the pump's non-volatile memory, which a brief zero demand is not worth.
        private const int LingerMs = 60000;
        private const long NotYetSet = long.MaxValue;
        private const int BareReplySize = PumpReplyReader.FirstDataAt + PumpFrame.TailLength;

        // In fields, because nanoCLR allocates at each use of a literal.
        private static readonly string Stop = "STP", Run = "RUN", Version = "VER", MlPerHour = "MH";

        private readonly PumpLine _line;
        private readonly PumpSettings _settings;
        private readonly byte[] _countFrame, _readRateFrame, _frame = new byte[20];
        private readonly int _minUlPerHour, _maxUlPerHour;
        private long _countedAtMs = Polling.LongAgoMs, _restAtMs;
        private bool _identified, _setUp, _watchesCounter;

        // The reply that last proved the rate: its first and last eight bytes, and its size.
        private long _echoHead, _echoTail;
        private int _echoSize;

        // The whole of a reply that says only that this pump is infusing.
        private readonly long _infusingReply;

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
            Delivery = new DeliveryEstimator(topMlPerHour);
            _line = line;
            _settings = new PumpSettings(bore);
            _countFrame = PumpFrame.Command(address, "DIS");
            _readRateFrame = PumpFrame.Command(address, "RAT");
            byte[] bare = { 0, 0, (byte)('0' + address / 10), (byte)('0' + address % 10), (byte)'I', 0, 0, 0 };
            PumpFrame.Seal(bare, PumpReplyReader.FirstDataAt);
            _infusingReply = BitConverter.ToInt64(bare, 0);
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

        /// <summary>For the line. Sends what is due if the line is free, and a stop in any case.</summary>
        /// <returns>When it is next needed.</returns>
        public long Serve(IBytePort port, bool lineIsFree, long nowMs)
        {
            PumpContact contact = Contact;
            if (contact.IsWaiting && nowMs >= contact.DeadlineMs)
            {
                OnNoReply(nowMs);
            }

            // A stop that is not heard over another reply is sent again.
            if (contact.IsUrgent || (lineIsFree && !contact.IsWaiting))
            {
                Send(port, nowMs);
            }

            return contact.IsWaiting ? contact.DeadlineMs : contact.KeepAliveAtMs;
        }

        /// <summary>
        /// For the line. Two replies of a running pump are known byte for byte, and need no decoding: the one that
        /// takes a new rate, and a keep-alive's, which repeats the one that proved it. True if these bytes are such.
        /// </summary>
        public bool TakeEcho(byte[] bytes, int count, long nowMs)
        {
            bool known = count == BareReplySize
                ? Machine.Sent == PumpCommand.WriteRate && Machine.Phase == PumpPhase.ChangingRate
                    && BitConverter.ToInt64(bytes, 0) == _infusingReply
                : count == _echoSize && Machine.Sent == PumpCommand.ReadRate && Machine.Phase == PumpPhase.Running
                    && BitConverter.ToInt64(bytes, 0) == _echoHead
                    && BitConverter.ToInt64(bytes, count - 8) == _echoTail;
            if (!known)
            {
                return false;
            }

            Contact.OnAnswer(true, nowMs);
            Machine.OnReply(PumpMotion.Infusing, PumpAnswer.Right);
            Delivery.OnFlowSeen(Contact.SentAtMs);
            return true;
        }

        /// <summary>For the line: a frame with this pump's address.</summary>
        public void OnFrame(PumpReplyReader reply, long nowMs)
        {
            if (reply.Alarm != PumpAlarm.None)
            {
                // It may have come unasked, with the reply still to come, so the exchange is left to time out.
                CountRestart(Machine.Phase >= PumpPhase.Starting);
                Delivery.OnStopped(nowMs, reply.Alarm == PumpAlarm.PowerCut);
                Machine.OnAlarm(reply.Alarm);
                return;
            }

            // One STP only pauses a running pump.
            if (!Found && reply.Motion != PumpMotion.Stopped)
            {
                FoundRunning |= reply.Motion != PumpMotion.Paused || Machine.Sent == PumpCommand.Stop;
            }

            if (!Fits(reply))
            {
                Machine.OnMotion(reply.Motion);
                Contact.OnStrayReply(reply.IsGarbledCommand);
                return;
            }

            PumpCommand sent = Machine.Sent;
            long latestMs = Contact.OnAnswer(sent != PumpCommand.Resync, nowMs);
            if (sent == PumpCommand.ReadRate)
            {
                OnRate(reply);
            }
            else if (sent == PumpCommand.Count
                || (sent == PumpCommand.ReadSetting && Machine.Setting == PumpSettings.Counter))
            {
                OnCount(reply, latestMs);
            }
            else
            {
                bool right = sent != PumpCommand.ReadSetting || _settings.IsRight(reply, Machine.Setting);
                _setUp |= right && sent == PumpCommand.ReadSetting && Machine.Setting == PumpSettings.Count - 1;
                ApplyReply(reply, true, right);
            }

            if (sent == PumpCommand.Resync && Machine.Phase == PumpPhase.Running)
            {
                // The reading that was lost is not left for the next keep-alive.
                Contact.KeepAliveAtMs = nowMs;
            }
        }

        // At 19200 baud. At another speed the counter makes up the difference.
        private static int WireMs(byte[] frame) => (frame[1] + 2) / 2;

        private void Send(IBytePort port, long nowMs)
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
                : uncountedMs >= (_watchesCounter ? CloseCountMs : CountMs) ? PumpDue.Count
                : PumpDue.KeepAlive);
            if (command == PumpCommand.None)
            {
                return;
            }

            if (Contact.OnSend(nowMs))
            {
                machine.OnLapse();
            }

            byte[] frame = command == PumpCommand.Count ? _countFrame
                : command == PumpCommand.ReadRate ? _readRateFrame
                : Compose(command);
            port.Write(frame, 0, frame[1] + 1);
            if (command != PumpCommand.Stop)
            {
                Delivery.OnSent(nowMs);
            }

            if (command == PumpCommand.Run)
            {
                Delivery.OnRunSent(machine.WrittenUlPerHour, nowMs + WireMs(frame));
            }
            else if (command == PumpCommand.WriteRate && machine.Phase == PumpPhase.ChangingRate)
            {
                Delivery.OnRateSent(machine.WrittenUlPerHour, nowMs + WireMs(frame));
            }
        }

        private void OnNoReply(long nowMs)
        {
            // An alarm ends the exchange, which is then left to time out.
            if (Machine.Sent != PumpCommand.None)
            {
                Delivery.OnReplyLost(Contact.SentAtMs, Contact.HeardBytes);
            }

            Machine.OnNoReply();
            if (Contact.OnMiss(nowMs))
            {
                CountRestart(Machine.Phase > PumpPhase.Starting);
                _identified = false;
                Machine.OnSilence();
            }
        }

        private byte[] Compose(PumpCommand command)
        {
            byte[] frame = _frame;
            int end;
            if (command is PumpCommand.ReadSetting or PumpCommand.WriteSetting)
            {
                // A bore that changes in mid-case means another syringe, which is not ours to overrule.
                _settings.WritesBore = !_setUp && FoundMl == 0 && Delivery.CounterMl == 0;
                end = _settings.WriteCommand(frame, Address, Machine.Setting, command == PumpCommand.WriteSetting);
            }
            else if (command == PumpCommand.WriteRate)
            {
                // Only a stopped pump is sure to take a unit.
                end = _readRateFrame.Length - PumpFrame.TailLength;
                Array.Copy(_readRateFrame, frame, end);
                end = PumpNumber.Write(Machine.WrittenUlPerHour, frame, end);
                end = Machine.Phase == PumpPhase.SettingRate ? PumpFrame.Append(frame, end, MlPerHour) : end;
            }
            else
            {
                end = PumpFrame.WriteCommand(
                    frame, Address, command == PumpCommand.Stop ? Stop : command == PumpCommand.Run ? Run : Version);
            }

            PumpFrame.Seal(frame, end);
            return frame;
        }

        // Replies do not name their command, but they come in order, and differ in whether they have data.
        private bool Fits(PumpReplyReader reply)
        {
            PumpCommand sent = Machine.Sent;
            bool hasData = reply.DataEnd > reply.DataStart;
            bool isVersion = hasData && reply.Buffer[reply.DataStart] == 'N' && reply.IsVersion();
            if (sent == PumpCommand.None || Machine.Overtaken || (reply.IsError && reply.IsGarbledCommand))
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

        // Passes a reply to the machine and to the estimator. True if the pump is infusing.
        private bool ApplyReply(PumpReplyReader reply, bool readable, bool right)
        {
            PumpMachine machine = Machine;
            PumpPhase before = machine.Phase;
            PumpAnswer answer = !readable || reply.IsBasic ? PumpAnswer.Unusable
                : right ? PumpAnswer.Right
                : PumpAnswer.Wrong;
            machine.OnReply(reply.Motion, answer);
            if (machine.Phase >= PumpPhase.Running)
            {
                Delivery.OnFlowSeen(Contact.SentAtMs);
                if (before < PumpPhase.Running)
                {
                    // The rate was read back just before the start.
                    Delivery.OnRateRead(machine.WrittenUlPerHour, Contact.SentAtMs);
                }

                return true;
            }

            CountRestart(before >= PumpPhase.Running);
            if (before == PumpPhase.Stopping && machine.Phase != before)
            {
                Delivery.OnStopped(Contact.SentAtMs + WireMs(_frame), false);
            }

            return false;
        }

        private void OnRate(PumpReplyReader reply)
        {
            int ulPerHour = reply.RateUlPerHour(), size = reply.DataEnd + PumpFrame.TailLength;
            bool right = ulPerHour == Machine.WrittenUlPerHour;
            _echoSize = 0;
            if (!ApplyReply(reply, ulPerHour >= 0, right))
            {
                return;
            }

            Delivery.OnRateRead(ulPerHour, Contact.SentAtMs);
            if (!right)
            {
                // Only the counter can tell how long it has run at that rate.
                _countedAtMs = Polling.LongAgoMs;
            }
            else if (reply.DataStart == PumpReplyReader.FirstDataAt && size <= 16)
            {
                _echoSize = size;
                _echoHead = BitConverter.ToInt64(reply.Buffer, 0);
                _echoTail = BitConverter.ToInt64(reply.Buffer, size - 8);
            }
        }

        private void OnCount(PumpReplyReader reply, long latestMs)
        {
            int reading = reply.Infused(out bool inMicrolitres);
            bool clearing = _settings.ClearsCounter && Machine.Sent == PumpCommand.ReadSetting;
            bool flowing = ApplyReply(reply, reading >= 0, !clearing || reading == 0);
            _countedAtMs = Contact.SentAtMs;
            if (reading < 0 || reply.IsBasic)
            {
                return;
            }

            bool moving = reply.Motion is not (PumpMotion.Stopped or PumpMotion.Paused);
            bool replaced = Delivery.OnCounter(reading, inMicrolitres, moving, _countedAtMs, latestMs) || !Found;
            Machine.OnCount(replaced, Delivery.Flow.Evidence);
            bool behind = flowing && (Delivery.Disagreed || Machine.Trouble == PumpStatus.Slipping);
            _watchesCounter = behind || reading == 0;
            if (replaced)
            {
                FoundMl = Found ? FoundMl : Delivery.CounterMl;
                Found = true;
            }
            else if (behind)
            {
                // Perhaps another rate was keyed in, and a keep-alive reads it.
                Contact.KeepAliveAtMs = latestMs;
            }

            if (clearing && reading == 0 && Machine.Phase == PumpPhase.Checking)
            {
                _settings.ClearsCounter = FoundRunning = false;
                FoundMl = 0;
            }
        }

        private void CountRestart(bool wasStarted) =>
            Restarts += wasStarted && !Machine.Blocked ? 1 : 0;
    }
}
