using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Plans;

namespace NanoTiva.Firmware
{
    /// <summary>
    /// A supervisor joined to its devices. Each second, and at each command, their reports become an input, and the
    /// decision goes back to the pumps: a stop at once, and a rate only after it has been logged and journalled.
    /// </summary>
    internal sealed class ActiveCase
    {
        public readonly CaseSupervisor Supervisor;
        public readonly MonitorDriver Monitor;
        public readonly PumpFeed Propofol, Remifentanil;

        private const int SecondMs = 1000;
        private const long NotYetPolled = Polling.LongAgoMs;

        private readonly PumpLine _propofolLine, _remifentanilLine;
        private readonly CaseRecords _records;
        private readonly SupervisorInput _input = new();
        private long _tickAtMs = NotYetPolled;
        private int _readings;

        public ActiveCase(CaseSupervisor supervisor, Wiring wiring, CaseRecords records)
        {
            Plan plan = supervisor.Plan;
            Supervisor = supervisor;
            _records = records;
            Monitor = MonitorDriver.Create(plan.Monitor, wiring.Monitor, plan.AcceptSimulatorSensor);
            _propofolLine = new PumpLine(wiring.Propofol);
            _remifentanilLine =
                wiring.Remifentanil == wiring.Propofol ? _propofolLine : new PumpLine(wiring.Remifentanil);
            Propofol = new PumpFeed(_propofolLine, plan.Propofol);
            Remifentanil = new PumpFeed(_remifentanilLine, plan.Remifentanil);
        }

        /// <summary>Counts the decisions that have been made.</summary>
        public int Decisions;

        public long NextDueMs
        {
            get
            {
                long dueMs = _tickAtMs < Monitor.NextDueMs ? _tickAtMs : Monitor.NextDueMs;
                dueMs = _propofolLine.NextDueMs < dueMs ? _propofolLine.NextDueMs : dueMs;
                return _remifentanilLine.NextDueMs < dueMs ? _remifentanilLine.NextDueMs : dueMs;
            }
        }

        /// <summary>The monitor is left out: nothing that it needs is urgent to within a second.</summary>
        public long NextPollMs(long nowMs)
        {
            PumpLine first = _propofolLine, second = _remifentanilLine;
            long dueMs = first.NextDueMs < second.NextDueMs ? first.NextDueMs : second.NextDueMs;
            if ((first.IsWaiting || second.IsWaiting) && nowMs + Polling.ReplyMs < dueMs)
            {
                dueMs = nowMs + Polling.ReplyMs;
            }

            // The keep-alives come just after the seconds, and a second that sets no rates can share their poll.
            return dueMs <= _tickAtMs || (dueMs <= _tickAtMs + Polling.SharedMs && !Supervisor.StepIsNext)
                ? dueMs
                : _tickAtMs;
        }

        /// <summary>Carries on from a stored case, once both feeds have been told where it ended.</summary>
        public void Resume(int secondsSince) => Handle(0, secondsSince, Command.Resume, 0);

        public void CountSecondsFrom(long nowMs) => _tickAtMs = nowMs + SecondMs;

        public void Poll(long nowMs)
        {
            // A hang may have let a rate outlive its limits, so no time-out is renewed before the next decision.
            bool mayFeed = nowMs - SecondMs < _tickAtMs || _tickAtMs == NotYetPolled;
            Monitor.Poll(nowMs);
            _propofolLine.Poll(nowMs, mayFeed);
            _remifentanilLine.Poll(nowMs, mayFeed);
            if (nowMs >= _tickAtMs)
            {
                Tick(nowMs);
            }
        }

        public Refusal Obey(long nowMs, Command command, int thousandths)
        {
            bool first = !Supervisor.HasHistory;
            Handle(nowMs, 0, command, thousandths);
            if (first && Supervisor.HasHistory)
            {
                CountSecondsFrom(nowMs);
            }

            return Supervisor.Decision.Refusal;
        }

        public void CarryOut(Decision decision, long nowMs)
        {
            // Both orders are in place before a line is served, since the pumps may share one.
            bool stopsPropofol = Propofol.CarryOut(decision.Propofol);
            bool stopsRemifentanil = Remifentanil.CarryOut(decision.Remifentanil);
            if (stopsPropofol)
            {
                _propofolLine.Poll(nowMs, mayFeed: false);
            }

            if (stopsRemifentanil)
            {
                _remifentanilLine.Poll(nowMs, mayFeed: false);
            }
        }

        private void Tick(long nowMs)
        {
            if (_tickAtMs == NotYetPolled)
            {
                CountSecondsFrom(nowMs);
                return;
            }

            long seconds = 1 + (nowMs - _tickAtMs) / SecondMs;
            _tickAtMs += seconds * SecondMs;
            Handle(nowMs, SupervisorInput.CountedSeconds(seconds), Command.None, 0);
        }

        private void Handle(long nowMs, int seconds, Command command, int thousandths)
        {
            // In a running case a reading waits for its second, so that a command does not change what is learnt.
            SupervisorInput input = _input;
            CaseSupervisor supervisor = Supervisor;
            bool fresh = Monitor.Readings != _readings && (seconds > 0 || !supervisor.HasHistory);
            _readings = fresh ? Monitor.Readings : _readings;
            input.Seconds = seconds;
            input.BisTenths = fresh ? Monitor.BisTenths : SupervisorInput.NoReading;
            input.SqiTenths = fresh ? Monitor.SqiTenths : 0;
            input.SuppressionTenths = fresh ? Monitor.SuppressionTenths : SupervisorInput.NoReading;
            input.EmgTenths = fresh ? Monitor.EmgTenths : SupervisorInput.NoReading;
            input.Monitor = Monitor.Status;
            input.Command = command;
            input.Thousandths = thousandths;
            Propofol.Report(input.Propofol, nowMs, seconds > 0);
            Remifentanil.Report(input.Remifentanil, nowMs, seconds > 0);
            _records.Before(input, supervisor);

            supervisor.Handle(input);

            CarryOut(supervisor.Decision, nowMs);
            _records.After(input, supervisor);
            Decisions++;
        }
    }
}
