using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Operator;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Plans;

namespace NanoTiva.Firmware
{
    /// <summary>
    /// The firmware: one polled loop with no threads, the same on a board, on a desktop and in every simulation. The
    /// pumps' keep-alive is sent from <see cref="Poll"/>, so if the polling stops, they stop.
    /// </summary>
    internal sealed class ControlLoop
    {
        private readonly Wiring _wiring;
        private readonly LogWriter _log;
        private readonly OperatorPort _operator;

        public ControlLoop(Wiring wiring)
        {
            _wiring = wiring;
            _log = new LogWriter(wiring.Log);
            _log.WriteSession(wiring.UnixSeconds);
            _operator = wiring.Operator == null ? null : new OperatorPort(wiring.Operator, this);
        }

        /// <summary>Null until there is a plan.</summary>
        public ActiveCase Case;

        public Mode Mode => Case == null ? Mode.Standby : Case.Supervisor.Mode;

        public Alarms Alarms => Case == null ? Alarms.NoPlan : Case.Supervisor.AlarmBoard.Active;

        public AlarmPriority Sounding => Case == null ? AlarmPriority.High : Case.Supervisor.AlarmBoard.Sounding;

        /// <summary>
        /// When <see cref="Poll"/> is next needed even if no byte arrives. Polling sooner does no harm.
        /// </summary>
        public long NextDueMs => Case == null ? long.MaxValue : Case.NextDueMs;

        /// <summary>
        /// Why no plan can be loaded now. A new plan would wipe the history, or the evidence of a case.
        /// </summary>
        public Refusal PlanRefusal => Case == null ? Refusal.None
            : Case.Supervisor.HasHistory ? Refusal.HasHistory
            : Case.Supervisor.CaseUnderWay ? Refusal.CaseUnderWay
            : Refusal.None;

        /// <summary>When to poll next, for a loop that arriving bytes do not wake. It may be in the past.</summary>
        public long NextPollMs(long nowMs) => Case == null ? nowMs + Polling.ReplyMs : Case.NextPollMs(nowMs);

        /// <summary>Puts a plan in force. This allocates, as start-up does.</summary>
        /// <exception cref="PlanException">The bytes are not a plan. The one in force stays.</exception>
        public Refusal LoadPlan(byte[] bytes)
        {
            Plan plan = PlanCheck.Read(bytes);
            Refusal refusal = _wiring.Fits(plan) ? PlanRefusal : Refusal.PlanDoesNotFit;
            if (refusal == Refusal.None)
            {
                // A small board has no room for two cases at once.
                Case = null;
                Case = new ActiveCase(new CaseSupervisor(plan), _wiring, _log);
                _log.WritePlan(bytes);
            }

            return refusal;
        }

        /// <summary>In place of <see cref="LoadPlan"/>: takes up a case from its log, in standby.</summary>
        /// <param name="supervisor">One that has been given all the log's moments.</param>
        /// <param name="last">The last of them.</param>
        /// <param name="secondsSince">The time since then.</param>
        public Refusal Resume(CaseSupervisor supervisor, Moment last, int secondsSince)
        {
            if (!_wiring.Fits(supervisor.Plan))
            {
                return Refusal.PlanDoesNotFit;
            }

            Case = new ActiveCase(supervisor, _wiring, _log);
            Case.Resume(last, secondsSince);
            return Refusal.None;
        }

        /// <summary>
        /// Call by <see cref="NextPollMs"/> with a monotonic time. New rates go out on the following call.
        /// </summary>
        public void Poll(long nowMs)
        {
            Case?.Poll(nowMs);
            _operator?.Poll(nowMs);
        }

        /// <summary>
        /// The operator's word, from the operator port or a button. Call it just after <see cref="Poll"/>.
        /// </summary>
        public Refusal Obey(long nowMs, Command command, int thousandths) =>
            Case == null ? Refusal.NoPlan : Case.Obey(nowMs, command, thousandths);
    }
}
