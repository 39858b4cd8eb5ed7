using NanoTiva.Protocols;
using static NanoTiva.Firmware.Devices.PumpCommand;
using static NanoTiva.Firmware.Devices.PumpPhase;

namespace NanoTiva.Firmware.Devices
{
    /// <summary>
    /// Decides every command to one pump. It has no clock, bytes or volumes, and its fields are its whole state, so a
    /// test can visit every state that it has. No command is taken as done until its effect has been read back.
    /// </summary>
    internal sealed class PumpMachine
    {
        // The bits of Expected. STP, like the stop key, moves a pump down by one.
        public const int Moving = 4, Paused = 2, Stopped = 1, AnyMotion = 7;

        /// <summary>After a reset the pump may still run, and any command but STP would renew its time-out.</summary>
        public PumpPhase Phase = Stopping;

        public PumpGoal Goal = PumpGoal.Stop;

        /// <summary>What is wrong with the pump, a stall and the stop key aside.</summary>
        public PumpStatus Trouble = PumpStatus.Connecting;

        /// <summary>It has stalled. Whatever else befalls it, only its counter or a stop ends that.</summary>
        public bool Blocked;

        public StopKey Key;

        /// <summary>The command whose reply is awaited.</summary>
        public PumpCommand Sent;

        /// <summary>A stop has cut in on a command whose reply, which comes first, would pass for the stop's.</summary>
        public bool Overtaken;

        /// <summary>No reply has been missed since the last resync, so each one belongs to the last command.</summary>
        public bool InStep;

        /// <summary>The motions that the pump can be in if nobody has pressed its stop key.</summary>
        public int Expected = AnyMotion;

        /// <summary>The rate to run at, and the one last written.</summary>
        public int DemandUlPerHour, WrittenUlPerHour;

        /// <summary>The setting being checked; wrong answers so far; keep-alives before the next attempt.</summary>
        public int Setting, Strikes, Wait;

        // One wrong answer may be a pump that was busy.
        private const int MaxStrikes = 3;
        private const int RetryKeepAlives = 3;
        private const int RightShift = 4, WrongShift = 8, LostShift = 12, Cell = 15, StrikeBit = 1 << 16;

        private static readonly int[] Table = MakeTable();

        private readonly int _settings;

        /// <param name="settings">How many settings are checked before each start.</param>
        public PumpMachine(int settings)
        {
            _settings = settings;
        }

        public PumpStatus Status =>
            Trouble == PumpStatus.Silent ? Trouble
            : Key == StopKey.Pressed && Trouble != PumpStatus.Connecting ? PumpStatus.Paused
            : Blocked && Trouble != PumpStatus.Refusing ? PumpStatus.Stalled
            : Trouble;

        /// <summary>The pump was last seen doing what is wanted.</summary>
        public bool Confirmed => InStep && (Phase == Running
            ? WrittenUlPerHour == DemandUlPerHour && !Blocked
            : Phase >= Idle && Phase < SettingRate && Goal != PumpGoal.Flow);

        /// <summary>It runs as wanted and no reply is awaited, so nothing is to be sent until a keep-alive.</summary>
        public bool IsSteady => Phase == Running && Sent == None && InStep && Goal == PumpGoal.Flow
            && Key == StopKey.None && WrittenUlPerHour == DemandUlPerHour;

        private bool WantsFlow => Key == StopKey.None && (Goal == PumpGoal.Flow || (Goal >= PumpGoal.Rest && Blocked));

        /// <summary>Returns true if STP must go out at once, in place of any exchange that is under way.</summary>
        public bool Order(PumpGoal goal, int ulPerHour)
        {
            bool stops = goal < PumpGoal.Rest && Goal >= PumpGoal.Rest;
            Goal = goal;
            DemandUlPerHour = ulPerHour;
            Trouble = goal == PumpGoal.Stop && Trouble == PumpStatus.Slipping ? PumpStatus.Ready : Trouble;
            if (goal == PumpGoal.Stop && Blocked)
            {
                Blocked = false;
                Wait = Wait < 1 ? Wait : 1;
            }

            // A second STP on the heels of the first would hide the stop key.
            bool cutsIn = stops && Sent != Stop;
            if (cutsIn)
            {
                bool overtakes = Sent is WriteRate or Run or WriteSetting;
                Abandon(Stopping);
                Overtaken |= overtakes;
            }

            Phase = stops ? Stopping : Phase;
            return cutsIn;
        }

        public void ReleaseKey() => Key = Key == StopKey.Pressed ? StopKey.None : Key;

        /// <summary>Stops the pump and checks it as if it were new.</summary>
        public void Reconnect()
        {
            Trouble = Trouble == PumpStatus.Silent ? Trouble : PumpStatus.Connecting;
            Wait = 0;
            Abandon(Stopping);
        }

        /// <summary>The command to send now that the line is free, if any.</summary>
        public PumpCommand Next(PumpDue due)
        {
            // A stop cannot wait, and the counter of a pump at rest is right however late it is read.
            if (!InStep && Phase > Counting)
            {
                return Sent = Resync;
            }

            Phase = TowardsGoal(due);
            if (Phase == Running || Phase == Idle)
            {
                // The rate can be changed at the keypad by less than the counter would soon show.
                return Sent = due == PumpDue.Nothing ? None
                    : due == PumpDue.KeepAlive && Phase == Running ? ReadRate
                    : Count;
            }

            var command = (PumpCommand)(Table[(int)Phase] & Cell);
            WrittenUlPerHour = command == WriteRate ? DemandUlPerHour : Phase < SettingRate ? 0 : WrittenUlPerHour;
            Expected |= command == Stop ? Expected >> 1 : command == Run ? Moving : 0;
            return Sent = command;
        }

        /// <summary>The reply to <see cref="Sent"/>.</summary>
        public void OnReply(PumpMotion motion, PumpAnswer answer)
        {
            if (Phase == Running && InStep && motion == PumpMotion.Infusing && answer == PumpAnswer.Right)
            {
                // Most replies. The rest would come to the same, and cost the interpreter far more.
                Sent = None;
                return;
            }

            bool resync = Sent == Resync;
            int seen = OnMotion(motion);
            Sent = None;
            InStep |= resync;
            Expected = InStep ? seen : Expected;
            bool broken = answer == PumpAnswer.Unusable || (Phase >= Running && motion != PumpMotion.Infusing);
            Key = answer == PumpAnswer.Unusable && Key != StopKey.None ? StopKey.Pressed : Key;
            if (answer == PumpAnswer.Unusable || (broken && Key != StopKey.Pressed) || Trouble == PumpStatus.Silent)
            {
                Interrupt();
            }

            if (Phase >= Running ? broken : Phase > Stopping && Phase < Starting && seen == Moving)
            {
                Abandon(seen == Moving ? Stopping : Counting);
            }
            else if (!resync)
            {
                Follow(Phase == Stopping ? seen != Moving
                    : Phase == Unpausing ? seen == Stopped
                    : answer == PumpAnswer.Right && (Phase < Starting || motion == PumpMotion.Infusing));
            }
        }

        /// <summary>The status in any reply, even a late one. Only here is the stop key inferred.</summary>
        public int OnMotion(PumpMotion motion)
        {
            int seen = motion == PumpMotion.Stopped ? Stopped : motion == PumpMotion.Paused ? Paused : Moving;
            if ((Expected & seen) == 0 && seen != Moving && Key != StopKey.Pressed)
            {
                // What cannot be shown to be a fault is taken as someone's decision.
                Key = seen == Stopped && !InStep ? StopKey.Suspected : StopKey.Pressed;
            }

            Expected |= seen;
            Overtaken = false;
            return seen;
        }

        /// <summary>After a reply that held the counter.</summary>
        public void OnCount(bool counterReplaced, FlowEvidence flow)
        {
            if (counterReplaced)
            {
                AwaitReport();
            }

            if (Key == StopKey.Suspected)
            {
                Key = counterReplaced ? StopKey.None : StopKey.Pressed;
            }

            if (Phase == Running && flow != FlowEvidence.None)
            {
                Trouble = flow == FlowEvidence.Behind ? PumpStatus.Slipping : PumpStatus.Ready;
                Blocked = false;
            }
        }

        /// <summary>Each alarm comes twice, unasked and in place of a reply, so this bears repeating.</summary>
        public void OnAlarm(PumpAlarm alarm)
        {
            Abandon(Phase == Stopping ? Stopping : Counting);
            Key = Key == StopKey.None ? Key : StopKey.Pressed;

            // A STP may be on its way behind the command that drew the alarm.
            Expected = alarm != PumpAlarm.Stall ? AnyMotion : Phase == Stopping ? Paused | Stopped : Paused;
            if (alarm == PumpAlarm.PowerCut || alarm == PumpAlarm.TimeOut)
            {
                Interrupt();
                AwaitReport();
            }
            else if (alarm != PumpAlarm.Stall)
            {
                Refuse();
            }
            else if (Goal != PumpGoal.Stop)
            {
                Blocked = true;
                Wait = RetryKeepAlives;
            }
        }

        /// <summary>The reply is overdue. The pump may have heard the command, or not.</summary>
        public void OnNoReply() =>
            Abandon(Sent == None || Sent == Resync ? Phase : (PumpPhase)((Table[(int)Phase] >> LostShift) & Cell));

        /// <summary>Nothing has been answered for as long as the pump's time-out.</summary>
        public void OnLapse() => Expected |= Stopped;

        /// <summary>The pump has long been silent. It may still hear, so it is sent only STP.</summary>
        public void OnSilence()
        {
            Trouble = PumpStatus.Silent;
            AwaitReport();
            Abandon(Stopping);
        }

        private static int[] MakeTable()
        {
            int[] table = new int[(int)MaybeChanged + 1];

            // A phase; its command; and the next phase if the answer is right, if it is wrong, and if it is lost.
            Row(table, Stopping, Stop, Counting, Stopping, Stopping, strike: true);
            Row(table, Counting, Count, Idle, Idle, Counting);
            Row(table, Idle, Count, Idle, Idle, Idle);
            Row(table, Unpausing, Stop, Checking, Unpausing, Idle, strike: true);
            Row(table, Checking, ReadSetting, Checking, Correcting, Checking);
            Row(table, Correcting, WriteSetting, Rechecking, Rechecking, Checking);
            Row(table, Rechecking, ReadSetting, Checking, Correcting, Rechecking, strike: true);
            Row(table, SettingRate, WriteRate, ProvingRate, ProvingRate, SettingRate);
            Row(table, ProvingRate, ReadRate, Starting, SettingRate, ProvingRate, strike: true);
            Row(table, Starting, Run, Running, Counting, MaybeStarted, strike: true);
            Row(table, MaybeStarted, Count, Running, Counting, MaybeStarted);
            Row(table, Running, Count, Running, ChangingRate, Running);
            Row(table, ChangingRate, WriteRate, ProvingChange, ProvingChange, MaybeChanged);
            Row(table, ProvingChange, ReadRate, Running, ChangingRate, ProvingChange, strike: true);
            Row(table, MaybeChanged, ReadRate, Running, ChangingRate, MaybeChanged);
            return table;
        }

        // One integer a row, because an object would take seven times the heap.
        private static void Row(
            int[] table, PumpPhase phase, PumpCommand command, PumpPhase right, PumpPhase wrong, PumpPhase lost,
            bool strike = false) =>
            table[(int)phase] = (int)command | ((int)right << RightShift) | ((int)wrong << WrongShift)
                | ((int)lost << LostShift) | (strike ? StrikeBit : 0);

        // The moves that the goal makes, where the table has those that the pump's answers make.
        private PumpPhase TowardsGoal(PumpDue due)
        {
            switch (Phase)
            {
                case Running when Key != StopKey.None || (Goal == PumpGoal.Rest && !Blocked):
                    return Stopping;
                case Running when WrittenUlPerHour != DemandUlPerHour && due != PumpDue.Count:
                    return ChangingRate;
                case Idle when Wait == 0 && (WantsFlow || Trouble != PumpStatus.Ready):
                    // A paused pump would resume where it was, so it is brought to a full stop first.
                    return Expected == Stopped ? Checking : Unpausing;
                case SettingRate or ProvingRate or Starting when !WantsFlow:
                    return Idle;
                case Starting when WrittenUlPerHour != DemandUlPerHour:
                    return SettingRate;
                default:
                    return Phase;
            }
        }

        private void Follow(bool right)
        {
            PumpPhase from = Phase;
            int row = Table[(int)from];
            Phase = (PumpPhase)((row >> (right ? RightShift : WrongShift)) & Cell);
            if (from < Checking)
            {
                Wait -= from == Idle && Wait > 0 ? 1 : 0;
            }
            else if (Phase == Checking && ++Setting == _settings)
            {
                Setting = 0;
                Phase = WantsFlow ? SettingRate : Recover(Idle);
            }
            else if (Phase == Running && from != Running)
            {
                Recover(Running);
            }

            if (!right && (row & StrikeBit) != 0 && ++Strikes == MaxStrikes)
            {
                Refuse();
            }
        }

        // The pump does as it is told. While it runs, only its counter can end a slip.
        private PumpPhase Recover(PumpPhase phase)
        {
            Trouble = Trouble == PumpStatus.Slipping && phase == Running ? Trouble : PumpStatus.Ready;
            Strikes = 0;
            return phase;
        }

        // The pump rests for a keep-alive, so what it gave unseen is in the models and on record before it gives more.
        private void AwaitReport() => Wait = Wait == 0 && Trouble != PumpStatus.Connecting ? 1 : Wait;

        // It does not hide a trouble that already keeps the pump from being relied on.
        private void Interrupt()
        {
            if (Trouble is PumpStatus.Ready or PumpStatus.Slipping or PumpStatus.Silent)
            {
                Trouble = PumpStatus.Interrupted;
            }
        }

        private void Refuse()
        {
            Trouble = PumpStatus.Refusing;
            Abandon(Stopping);
            Strikes = 0;
            Wait = RetryKeepAlives;
        }

        private void Abandon(PumpPhase phase)
        {
            InStep &= Sent == None;
            Overtaken &= Sent == None;
            Sent = None;
            Setting = phase == Phase || phase == Checking ? Setting : 0;
            Phase = phase;
        }
    }
}
