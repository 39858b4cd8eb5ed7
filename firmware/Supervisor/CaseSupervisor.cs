using NanoTiva.Control;
using NanoTiva.Firmware.Devices;
using NanoTiva.Plans;
using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>
    /// Turns each <see cref="SupervisorInput"/> into a <see cref="Decision"/>. It does no I/O and reads no clock:
    /// its decisions depend on the plan and the inputs that it has been given, and on nothing else.
    /// </summary>
    internal sealed class CaseSupervisor
    {
        /// <summary>Below this, a patient is taken to have had drug.</summary>
        public const double AwakeBis = 75;

        public const int MaxBolus = 1000;

        public readonly Plan Plan;
        public readonly Dosing Dosing;
        public readonly Decision Decision = new();
        public readonly SignalWatch Signal;
        public readonly PumpWatch PropofolPump, RemifentanilPump;

        private const int AsleepSeconds = 5;

        // After the end the sensor is taken off, and nobody needs a new syringe.
        private const Alarms NeedlessAfterEnd = Alarms.SignalLost | Alarms.PropofolLow | Alarms.RemifentanilLow;

        private const double ReachedWithinBis = 5;

        // A gap as long as this has let the pumps time out, or nearly.
        private const int OverrunSeconds = DrugPlan.PumpTimeOutSeconds - 1, OverrunNoticeSeconds = 60;

        private readonly int _readingSeconds;
        private readonly ContactWatch _contact;
        private readonly PatientWatch _patient = new();
        private readonly ManualRate _manualPropofol, _manualRemifentanil;
        private readonly AlarmBoard _alarmBoard = new();
        private int _secondsToStep, _asleepSeconds, _overrunNoticeSeconds;

        public CaseSupervisor(Plan plan)
        {
            Plan = plan;
            Dosing = new Dosing(plan, new Controller(plan));
            _manualPropofol = new ManualRate(Dosing.Propofol, Dosing.PropofolLevel);
            _manualRemifentanil = new ManualRate(Dosing.Remifentanil, Dosing.RemifentanilLevel);
            _readingSeconds = SerialSettings.ReadingSeconds(plan.Monitor);
            Signal = new SignalWatch(_readingSeconds);
            _contact = new ContactWatch(_readingSeconds);
            PropofolPump = new PumpWatch(plan.Propofol.SyringeMl);
            RemifentanilPump = new PumpWatch(plan.Remifentanil.SyringeMl);
        }

        public Phase Phase;

        /// <summary>The last input brought a valid reading.</summary>
        public bool HadValidReading;

        /// <summary>The last input set new rates.</summary>
        public bool Stepped;

        /// <summary>The next second ends a period.</summary>
        public bool StepIsNext => _secondsToStep <= 1;

        public bool HasHistory => Phase >= Phase.Primed;

        public void Handle(SupervisorInput input)
        {
            Phase before = Phase;
            Mode modeBefore = Decision.Mode;
            Command command = input.Command;
            Observe(input);
            Decision.Refusal = command == Command.None ? Refusal.None : Obey(input);
            Phase phase = Phase = PhaseTable.Next(Phase, Signal.IsGood ? Trigger.SignalGood : Trigger.SignalLost);

            // A stop shows until the next start or restart, even where there was no dosing to stop.
            Decision.Mode = PhaseTable.ModeOf(
                phase, command == Command.Stop || (modeBefore == Mode.Stopped && command != Command.Resume));
            _patient.Update(phase, Signal, Dosing, input.Seconds);
            SetRates(input, before, modeBefore);
            bool overCeiling = phase == Phase.Manual && (_manualPropofol.Impose() | _manualRemifentanil.Impose());
            Dosing.Propofol.Order(Decision.Propofol, phase >= Phase.Inducing);
            Dosing.Remifentanil.Order(Decision.Remifentanil, phase >= Phase.Inducing);
            bool obeyed = command != Command.None && Decision.Refusal == Refusal.None;
            Decision.Propofol.Release =
                obeyed ? ReleaseBy(input, input.Propofol, Command.PropofolRate) : PumpRelease.None;
            Decision.Remifentanil.Release =
                obeyed ? ReleaseBy(input, input.Remifentanil, Command.RemifentanilRate) : PumpRelease.None;
            RaiseAlarms(input, overCeiling);
        }

        /// <summary>The part of the state that every version of the rules stores first, and in this order.</summary>
        public void SerializeHistory(StateCodec codec)
        {
            Phase = codec.Flag(HasHistory) && !HasHistory ? Phase.Restored : Phase;
            Dosing.SerializeHistory(codec);
        }

        /// <summary>All the rest of the state. The law has none of its own until there is a history.</summary>
        public void SerializeRest(StateCodec codec)
        {
            Phase = (Phase)codec.Whole((int)Phase);
            Decision.Mode = (Mode)codec.Whole((int)Decision.Mode);
            _secondsToStep = codec.Whole(_secondsToStep);
            _asleepSeconds = codec.Whole(_asleepSeconds);
            _overrunNoticeSeconds = codec.Whole(_overrunNoticeSeconds);
            Signal.Serialize(codec);
            _contact.Serialize(codec);
            _patient.Serialize(codec);
            _manualPropofol.Serialize(codec);
            _manualRemifentanil.Serialize(codec);
            _alarmBoard.Serialize(codec);
            PropofolPump.Serialize(codec);
            RemifentanilPump.Serialize(codec);
            Dosing.SerializeRest(codec);
            if (HasHistory)
            {
                Dosing.Controller.SerializeLaw(codec);
            }
        }

        // A pump can also be run from its keypad after it was found unused.
        private static bool HasGivenDrug(PumpReport pump) => pump.FoundUsed || pump.Nanolitres > 0;

        // Only flow can show that a slip has ended. Its alarm stands meanwhile, and the recovery limit holds the rate.
        private static bool CanRun(PumpReport pump) =>
            pump.Status is PumpStatus.Ready or PumpStatus.Paused or PumpStatus.Slipping;

        // Only the operator overrules the stop key: with a start, or by giving this very pump a rate.
        private static PumpRelease ReleaseBy(SupervisorInput input, PumpReport pump, Command ownRate)
        {
            bool toRun = input.Command == Command.Start || (input.Command == ownRate && input.Thousandths > 0);
            return toRun && pump.Status == PumpStatus.Paused ? PumpRelease.StopKey
                : input.Command == Command.NewCase ? PumpRelease.Counter
                : PumpRelease.None;
        }

        // A rate that a limit has only trimmed still counts as the law's, or the law could not see BIS fall again.
        private bool LawIsInCharge(SupervisorInput input) =>
            Phase is Phase.Inducing or Phase.Maintaining && input.Seconds < OverrunSeconds
            && input.Propofol.Status is PumpStatus.Ready or PumpStatus.Slipping;

        private void Fire(Trigger trigger) => Phase = PhaseTable.Next(Phase, trigger);

        private void Observe(SupervisorInput input)
        {
            HadValidReading = Signal.Update(input);
            if (_contact.Update(input))
            {
                Fire(Trigger.ContactLost);
            }

            if (Phase < Phase.Primed)
            {
                LookForDrug(input);
            }
            else if (input.Seconds > 0)
            {
                Advance(input);
            }
        }

        private void LookForDrug(SupervisorInput input)
        {
            bool asleep = Signal.IsGoodNow && Signal.Bis < AwakeBis;
            _asleepSeconds = !asleep ? 0 : input.Seconds > 0 ? _asleepSeconds + 1 : _asleepSeconds;
            if (_asleepSeconds >= AsleepSeconds || HasGivenDrug(input.Propofol) || HasGivenDrug(input.Remifentanil)
                || (input.StorageAlarms & Alarms.JournalDamaged) != 0)
            {
                Fire(Trigger.SignOfDrug);
            }
        }

        private void Advance(SupervisorInput input)
        {
            Dosing.Advance(input);
            Dosing.Controller.InCharge = LawIsInCharge(input);
            if (HadValidReading)
            {
                Dosing.Controller.ObserveUnchecked(Signal.Bis, _readingSeconds);
            }

            // A law can settle a little above the target, so the induction also ends once the law has had its time.
            if (Phase == Phase.Inducing && Signal.IsGoodNow
                && (Signal.Bis - Dosing.Controller.TargetBis <= ReachedWithinBis || Dosing.PropofolLevel.HasLearnt))
            {
                Fire(Trigger.TargetReached);
            }
        }

        private Refusal Obey(SupervisorInput input)
        {
            int thousandths = input.Thousandths;
            switch (input.Command)
            {
                case Command.Start:
                    return Start(input);
                case Command.Stop:
                    Fire(Trigger.Stop);
                    return Refusal.None;
                case Command.Manual:
                    return TakeOverByHand(input);
                case Command.End:
                    Fire(Trigger.End);
                    return HasHistory ? Refusal.None : Refusal.NoCase;
                case Command.PropofolRate or Command.RemifentanilRate when Phase != Phase.Manual:
                    return Refusal.NotManual;
                case Command.Resume:
                    Fire(Trigger.Restart);
                    return Refusal.None;
                case Command.NewCase:
                    return BeginNewCase();
                case Command.Target when thousandths / 1000.0 is >= Plan.MinTargetBis and <= Plan.MaxTargetBis:
                    Dosing.SetTarget(thousandths);
                    return Refusal.None;
                case Command.PropofolBolus or Command.RemifentanilBolus when thousandths is > 0 and <= 1000 * MaxBolus:
                    return AnnounceBolus(input);
                case Command.PropofolRate when _manualPropofol.Set(thousandths):
                case Command.RemifentanilRate when _manualRemifentanil.Set(thousandths):
                case Command.PropofolSyringe when PropofolPump.Refill(thousandths):
                case Command.RemifentanilSyringe when RemifentanilPump.Refill(thousandths):
                case Command.Acknowledge:
                    return Refusal.None;
                default:
                    return Refusal.OutOfRange;
            }
        }

        private Refusal WhyNotReady(SupervisorInput input) =>
            Phase is Phase.UnknownDrug or Phase.Closed ? Refusal.CaseUnderWay
            : !CanRun(input.Propofol) || !CanRun(input.Remifentanil) ? Refusal.PumpNotReady
            : !Signal.IsGoodNow ? Refusal.NoSignal
            : Phase == Phase.Clean && Signal.Bis < AwakeBis ? Refusal.NotAwake
            : Refusal.None;

        private Refusal Start(SupervisorInput input)
        {
            // While the controller doses, a start says that a pump which was stopped at its keypad may run again.
            Refusal refusal = Phase is < Phase.Inducing or Phase.Manual ? WhyNotReady(input)
                : input.Propofol.Status == PumpStatus.Paused || input.Remifentanil.Status == PumpStatus.Paused
                ? Refusal.None
                : Refusal.Running;
            if (refusal == Refusal.None)
            {
                if (Phase == Phase.Clean)
                {
                    Dosing.Controller.ObserveUnchecked(Signal.Bis, _readingSeconds);
                }

                Fire(Trigger.Start);
            }

            return refusal;
        }

        // Manual mode is the way out when the monitor or a pump has failed, so in mid-case it is never refused.
        private Refusal TakeOverByHand(SupervisorInput input)
        {
            Refusal refusal = HasHistory ? Refusal.None : WhyNotReady(input);
            if (refusal == Refusal.None && Phase != Phase.Manual)
            {
                _manualPropofol.TakeOver();
                _manualRemifentanil.TakeOver();
                Fire(Trigger.Manual);
            }

            return refusal;
        }

        // A bolus that begins the history needs the same proof as a start that it is all the drug there is.
        private Refusal AnnounceBolus(SupervisorInput input)
        {
            Refusal refusal = HasHistory ? Refusal.None : WhyNotReady(input);
            if (refusal == Refusal.None)
            {
                double amount = input.Thousandths / 1000.0;
                bool propofol = input.Command == Command.PropofolBolus;
                Dosing.AnnounceBolus(propofol ? amount : 0, propofol ? 0 : amount);
                _secondsToStep = 1;
                Fire(Trigger.Bolus);
            }

            return refusal;
        }

        private Refusal BeginNewCase()
        {
            Phase next = PhaseTable.Next(Phase, Trigger.NewCase);
            Refusal refusal = next >= Phase.Primed ? Refusal.HasHistory
                : !Signal.IsGoodNow ? Refusal.NoSignal
                : Signal.Bis < AwakeBis ? Refusal.NotAwake
                : Refusal.None;
            Phase = refusal == Refusal.None ? next : Phase;
            return refusal;
        }

        private void SetRates(SupervisorInput input, Phase before, Mode modeBefore)
        {
            int seconds = input.Seconds, period = Plan.PeriodSeconds;
            bool inControl = modeBefore == Mode.Automatic && seconds < OverrunSeconds;
            Dosing.Propofol.Watch(input.Propofol, inControl, seconds);
            Dosing.Remifentanil.Watch(input.Remifentanil, inControl, seconds);

            bool changed = Decision.Mode != modeBefore, due = (_secondsToStep -= seconds) <= 0;
            _secondsToStep = changed ? period : due ? period + _secondsToStep % period : _secondsToStep;

            // A pump that has stopped may start again before the next period, and must not do so at a bolus rate.
            Stepped = Phase >= Phase.Inducing
                && (due || changed || input.Propofol.Restarted || input.Remifentanil.Restarted);
            Dosing.Controller.InCharge = !HasHistory || LawIsInCharge(input);
            bool suppressed = (_patient.Raised & Alarms.Suppression) != 0;
            if (Stepped && Decision.Mode == Mode.Automatic)
            {
                if (before is Phase.Clean or Phase.Primed)
                {
                    Dosing.Propofol.BeginInduction();
                    Dosing.Remifentanil.BeginInduction();
                }
                else if (changed)
                {
                    Dosing.HandBack();
                }

                Dosing.Follow(Signal.Bis, Signal.IsGoodNow, Phase == Phase.Maintaining, suppressed);
            }
            else if (Stepped && Decision.Mode == Mode.Fallback)
            {
                Dosing.Hold(suppressed);
            }
            else if (Stepped || (HasHistory && (due || changed)))
            {
                Dosing.StandBy();
            }
        }

        private void RaiseAlarms(SupervisorInput input, bool overCeiling)
        {
            int seconds = input.Seconds;
            bool overrun = seconds >= OverrunSeconds || seconds > Plan.PeriodSeconds;
            _overrunNoticeSeconds = overrun && HasHistory ? OverrunNoticeSeconds
                : _overrunNoticeSeconds < seconds ? 0
                : _overrunNoticeSeconds - seconds;
            Alarms alarms = input.StorageAlarms
                | (Phase < Phase.Inducing ? PhaseTable.AlarmsOf(Phase) : 0)
                | PropofolPump.Update(input.Propofol, seconds)
                | (Alarms)((int)RemifentanilPump.Update(input.Remifentanil, seconds) << AlarmTable.RemifentanilShift)
                | _patient.Raised
                | (overCeiling ? Alarms.Ceiling : 0)
                | (Signal.IsLost ? Alarms.SignalLost : 0)
                | (Dosing.KeepsFailing ? Alarms.Solver : 0)
                | (_overrunNoticeSeconds > 0 ? Alarms.Overrun : 0);
            Decision.Alarms = alarms &= Phase == Phase.Ended ? ~NeedlessAfterEnd : ~Alarms.None;
            Decision.Sounding = _alarmBoard.Update(alarms, seconds, input.Command == Command.Acknowledge);
        }
    }
}
