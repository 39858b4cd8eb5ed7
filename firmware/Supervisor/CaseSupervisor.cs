using NanoTiva.Control;
using NanoTiva.Firmware.Devices;
using NanoTiva.Plans;
using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>
    /// Decides the mode, the alarms and both rates. It does no I/O and reads no clock: its decisions depend on the
    /// plan and the moments that it has been given, and on nothing else.
    /// </summary>
    internal sealed class CaseSupervisor
    {
        /// <summary>Below this, a patient is taken to have had drug.</summary>
        public const double AwakeBis = 75;

        public readonly Plan Plan;
        public readonly Dosing Dosing;
        public readonly SignalWatch Signal;
        public readonly PumpWatch PropofolPump, RemifentanilPump;
        public readonly AlarmBoard AlarmBoard = new();

        private const int MaxBolusThousandths = 1_000_000;
        private const int RemifentanilAlarmShift = 7;

        // A gap as long as this has let the pumps time out, or nearly.
        private const int OverrunSeconds = 4;
        private const int OverrunNoticeSeconds = 60;

        private const double FarFromTargetBis = 20, ShortOfTargetBis = 3;

        private readonly int _readingSeconds;
        private readonly Persistence _notAwake = new(5), _tooDeep = new(60), _outOfReach = new(30);

        // An induction is given longer, but one that never takes, as with a line that has come out, is an alarm too.
        private readonly Persistence _tooLight = new(60), _neverAsleep = new(300);
        private int _secondsToStep, _overrunNoticeSeconds;
        private bool _everStarted, _seenAsleep;

        public CaseSupervisor(Plan plan)
            : this(plan, new Controller(plan))
        {
        }

        public CaseSupervisor(Plan plan, Controller controller)
        {
            Plan = plan;
            _readingSeconds = SerialSettings.ReadingSeconds(plan.Monitor);
            Dosing = new Dosing(plan, controller);
            Signal = new SignalWatch(_readingSeconds);
            PropofolPump = new PumpWatch(plan.Propofol.SyringeMl);
            RemifentanilPump = new PumpWatch(plan.Remifentanil.SyringeMl);
        }

        public Mode Mode;

        /// <summary>Why the last moment's command was not carried out.</summary>
        public Refusal Refusal;

        /// <summary>The last moment brought a reading that was believed.</summary>
        public bool Believed;

        /// <summary>The last moment set new rates.</summary>
        public bool Stepped;

        /// <summary>The models are running, from a start or an announced bolus in a patient who had no drug.</summary>
        public bool HasHistory;

        /// <summary>Drug has been given that the models know nothing of.</summary>
        public bool CaseUnderWay;

        public bool IsDosing => Mode is Mode.Automatic or Mode.Fallback;

        public void Handle(Moment moment)
        {
            Mode before = Mode;
            Learn(moment);
            Refusal = moment.Command == Command.None ? Refusal.None : Obey(moment);
            Mode = ModeTable.Next(Mode, Signal.IsGood ? Trigger.SignalGood : Trigger.SignalLost);
            Decide(moment, before);
            RaiseAlarms(moment);
            if (moment.Command == Command.Acknowledge)
            {
                AlarmBoard.Acknowledge();
            }
        }

        private void Learn(Moment moment)
        {
            Believed = Signal.Update(moment);
            if (!HasHistory)
            {
                _seenAsleep |= _notAwake.Update(Signal.IsGoodNow && Signal.Bis < AwakeBis, moment.Seconds);
                CaseUnderWay |= _seenAsleep || HasGivenDrug(moment.Propofol) || HasGivenDrug(moment.Remifentanil);
            }
            else if (moment.Seconds > 0)
            {
                Dosing.Advance(moment);
                if (Believed)
                {
                    Dosing.Controller.Observe(Signal.Bis, _readingSeconds);
                }

                if (Mode == Mode.Automatic && Signal.IsGoodNow)
                {
                    Dosing.Remember(Signal.Bis);
                }
            }
        }

        // A pump can also be run from its keypad after it was found unused.
        private static bool HasGivenDrug(PumpReport pump) => pump.FoundUsed || pump.Nanolitres > 0;

        private Refusal Obey(Moment moment)
        {
            int thousandths = moment.Thousandths;
            double value = thousandths / 1000.0;
            switch (moment.Command)
            {
                case Command.Start:
                    return Start(moment);
                case Command.Stop:
                    Mode = ModeTable.Next(Mode, Trigger.Stop);
                    return Refusal.None;
                case Command.Resume:
                    Mode = ModeTable.Next(Mode, Trigger.Restart);
                    return Refusal.None;
                case Command.Target when Plan.MinTargetBis <= value && value <= Plan.MaxTargetBis:
                    Dosing.SetTarget(value);
                    return Refusal.None;
                case Command.PropofolBolus or Command.RemifentanilBolus
                    when 0 < thousandths && thousandths <= MaxBolusThousandths:
                    return AnnounceBolus(moment, value);
                case Command.PropofolSyringe when PropofolPump.Refill(value):
                case Command.RemifentanilSyringe when RemifentanilPump.Refill(value):
                case Command.Acknowledge:
                    return Refusal.None;
                case Command.NewCase:
                    return BeginNewCase();
                default:
                    return Refusal.OutOfRange;
            }
        }

        private Refusal Start(Moment moment)
        {
            if (IsDosing)
            {
                // Here it is the word that a pump which was stopped at its keypad may run again.
                bool paused = moment.Propofol.Status == PumpStatus.Paused
                    || moment.Remifentanil.Status == PumpStatus.Paused;
                return paused ? Refusal.None : Refusal.Running;
            }

            Refusal refusal = WhyNotReady(moment);
            if (refusal != Refusal.None)
            {
                return refusal;
            }

            if (!HasHistory)
            {
                HasHistory = true;
                Dosing.Controller.Observe(Signal.Bis, _readingSeconds);
            }

            Mode = ModeTable.Next(Mode, Trigger.Start);
            return Refusal.None;
        }

        private Refusal WhyNotReady(Moment moment) => CaseUnderWay ? Refusal.CaseUnderWay
            : !CanRun(moment.Propofol) || !CanRun(moment.Remifentanil) ? Refusal.PumpNotReady
            : !Signal.IsGoodNow ? Refusal.NoSignal
            : !HasHistory && Signal.Bis < AwakeBis ? Refusal.NotAwake
            : Refusal.None;

        private static bool CanRun(PumpReport pump) => pump.Status is PumpStatus.Ready or PumpStatus.Paused;

        // A bolus that begins the history needs the same proof as a start that it is all the drug there is.
        private Refusal AnnounceBolus(Moment moment, double amount)
        {
            Refusal refusal = HasHistory ? Refusal.None : WhyNotReady(moment);
            if (refusal != Refusal.None)
            {
                return refusal;
            }

            HasHistory = true;
            bool propofol = moment.Command == Command.PropofolBolus;
            Dosing.AnnounceBolus(propofol ? amount : 0, propofol ? 0 : amount);
            _secondsToStep = 1;
            return Refusal.None;
        }

        private Refusal BeginNewCase()
        {
            Refusal refusal = HasHistory ? Refusal.HasHistory
                : !Signal.IsGoodNow ? Refusal.NoSignal
                : Signal.Bis < AwakeBis ? Refusal.NotAwake
                : Refusal.None;
            if (refusal == Refusal.None)
            {
                CaseUnderWay = _seenAsleep = false;
            }

            return refusal;
        }

        private void Decide(Moment moment, Mode before)
        {
            bool interrupted = before != Mode.Automatic || moment.Seconds >= OverrunSeconds;
            Dosing.Propofol.Watch(moment.Propofol, interrupted, moment.Seconds);
            Dosing.Remifentanil.Watch(moment.Remifentanil, interrupted, moment.Seconds);
            if (Mode == Mode.Automatic && before != Mode.Automatic)
            {
                TakeCharge();
            }

            // A pump that has stopped may start again before the next period, and must not do so at a bolus rate.
            _secondsToStep -= moment.Seconds;
            bool due = _secondsToStep <= 0;
            bool restarted = moment.Propofol.Restarted || moment.Remifentanil.Restarted;
            Stepped = IsDosing && (due || Mode != before || restarted);
            if (due || Mode != before)
            {
                int period = Plan.PeriodSeconds;
                _secondsToStep = Mode != before ? period : period + _secondsToStep % period;
            }

            if (Stepped && Mode == Mode.Automatic)
            {
                Dosing.Follow(Signal.Bis);
            }
            else if (Stepped)
            {
                Dosing.Hold();
            }
            else if (Mode != before)
            {
                Dosing.Halt();
            }
        }

        private void TakeCharge()
        {
            if (_everStarted)
            {
                Dosing.Controller.Law.TakeOver(Dosing.Propofol.SteadyRate);
                return;
            }

            _everStarted = true;
            Dosing.Propofol.BeginInduction();
            Dosing.Remifentanil.BeginInduction();
        }

        private void RaiseAlarms(Moment moment)
        {
            int seconds = moment.Seconds;
            bool overrun = seconds >= OverrunSeconds || seconds > Plan.PeriodSeconds;
            _overrunNoticeSeconds = overrun && HasHistory ? OverrunNoticeSeconds
                : _overrunNoticeSeconds < seconds ? 0
                : _overrunNoticeSeconds - seconds;
            bool watched = Mode == Mode.Automatic;
            double error = Signal.Bis - Dosing.Controller.TargetBis;
            bool light = watched && FarFromTargetBis < error;
            Alarms active = PropofolPump.Update(moment.Propofol, seconds)
                | (Alarms)((int)RemifentanilPump.Update(moment.Remifentanil, seconds) << RemifentanilAlarmShift)
                | (CaseUnderWay || (_everStarted && Mode == Mode.Standby) ? Alarms.CaseUnderWay : 0)
                | (Signal.IsLost ? Alarms.SignalLost : 0)
                | (_tooLight.Update(light && Dosing.Reached, seconds) ? Alarms.BisHigh : 0)
                | (_neverAsleep.Update(light, seconds) ? Alarms.BisHigh : 0)
                | (_tooDeep.Update(watched && error < -FarFromTargetBis, seconds) ? Alarms.BisLow : 0)
                | (_outOfReach.Update(Dosing.AtCeiling && ShortOfTargetBis < error, seconds) ? Alarms.Ceiling : 0)
                | (Dosing.KeepsFailing ? Alarms.Solver : 0)
                | (_overrunNoticeSeconds > 0 ? Alarms.Overrun : 0)
                | (moment.LogFailed ? Alarms.LogFailed : 0);
            AlarmBoard.Update(active, seconds);
        }
    }
}
