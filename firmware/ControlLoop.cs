using System;
using NanoTiva.Control;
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
        private readonly CaseRecords _records;
        private readonly OperatorPort _operator;
        private bool _journalWasRead;

        public ControlLoop(Wiring wiring)
        {
            _wiring = wiring;
            _records = new CaseRecords(wiring);
            _operator = wiring.Operator == null ? null : new OperatorPort(wiring, this);
        }

        /// <summary>Null until there is a plan.</summary>
        public ActiveCase Case;

        /// <summary>The one in force.</summary>
        public Decision Decision = new() { Alarms = Alarms.NoPlan, Sounding = AlarmPriority.High };

        public Mode Mode => Decision.Mode;

        public Alarms Alarms => Decision.Alarms;

        public AlarmPriority Sounding => Decision.Sounding;

        /// <summary>
        /// When <see cref="Poll"/> is next needed even if no byte arrives. Polling sooner does no harm.
        /// </summary>
        public long NextDueMs => Case == null ? long.MaxValue : Case.NextDueMs;

        /// <summary>
        /// Why no plan can be loaded now. A new plan would wipe the history, or the evidence of a case.
        /// </summary>
        public Refusal PlanRefusal => Case == null ? Refusal.None
            : Case.Supervisor.HasHistory ? Refusal.HasHistory
            : Case.Supervisor.Phase == Phase.UnknownDrug ? Refusal.CaseUnderWay
            : Refusal.None;

        /// <summary>Something typed is waiting, so a poll is needed now.</summary>
        public bool HasTyping => _operator != null && _operator.HasInput;

        /// <summary>When to poll next, for a loop that arriving bytes do not wake. It may be in the past.</summary>
        public long NextPollMs(long nowMs) => Case == null ? nowMs + Polling.ReplyMs : Case.NextPollMs(nowMs);

        /// <summary>
        /// Puts a plan in force. The first one gives way to a case that the journal holds open, until the operator
        /// begins a new case. This allocates, as start-up does.
        /// </summary>
        /// <exception cref="PlanException">The bytes are not a plan. The one in force stays.</exception>
        public Refusal LoadPlan(byte[] bytes)
        {
            Plan plan = PlanCheck.Read(bytes);
            Refusal refusal = _wiring.Fits(plan) ? PlanRefusal : Refusal.PlanDoesNotFit;
            if (refusal != Refusal.None)
            {
                return refusal;
            }

            _records.Plan = LogFormat.Wrap(bytes);
            if (_journalWasRead)
            {
                // A restart brings back only the first plan.
                _records.Journal.SavePlan(_records.Plan);
            }
            else if (Restore(plan))
            {
                return Refusal.None;
            }

            BeginCase(plan);
            return Refusal.None;
        }

        /// <summary>
        /// In place of the first <see cref="LoadPlan"/>: takes up the journal's case if there is one, and otherwise
        /// waits for the operator to upload a plan.
        /// </summary>
        public void BeginWithoutPlan() => Restore(null);

        /// <summary>In place of <see cref="LoadPlan"/>: takes up a case from its log, in standby.</summary>
        /// <param name="supervisor">One that has been given all the log's inputs.</param>
        /// <param name="plan">The bytes of its plan.</param>
        /// <param name="last">The last of those inputs.</param>
        /// <param name="secondsSince">The time since then.</param>
        /// <param name="nowMs">The time from which the case's seconds go on.</param>
        public Refusal Resume(
            CaseSupervisor supervisor, byte[] plan, SupervisorInput last, int secondsSince, long nowMs)
        {
            if (!_wiring.Fits(supervisor.Plan))
            {
                return Refusal.PlanDoesNotFit;
            }

            int seconds = secondsSince < 1 ? 1 : SupervisorInput.CountedSeconds(secondsSince);
            _records.Journal.Open();
            _journalWasRead = true;
            _records.Plan = LogFormat.Wrap(plan);
            Connect(supervisor);
            RunOn(Case.Propofol, last.Propofol, supervisor.Dosing.Propofol);
            RunOn(Case.Remifentanil, last.Remifentanil, supervisor.Dosing.Remifentanil);
            Case.Resume(seconds);
            Case.CountSecondsFrom(nowMs);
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
        /// An operator's command, from the operator port or a button. Call it just after <see cref="Poll"/>. A new case
        /// in place of a restored one allocates, as start-up does.
        /// </summary>
        public Refusal Obey(long nowMs, Command command, int thousandths)
        {
            Refusal refusal = Case == null ? Refusal.NoPlan : Case.Obey(nowMs, command, thousandths);
            if (Case != null && Case.Supervisor.Phase == Phase.Closed)
            {
                // The old case's last decision was to zero the counters.
                Decision last = Decision;
                byte[] record = _records.Plan;
                Case = null;
                BeginCase(Plan.FromBytes(LogFormat.Unwrap(record, record.Length - LogFormat.ChecksumBytes)));
                Case.CarryOut(last, nowMs);
            }

            return refusal;
        }

        // A pump that was doing as it was told has likeliest run on to its time-out. Any other's flow had been
        // estimated already.
        private static void RunOn(PumpFeed feed, PumpReport last, DoseLimits limits) => feed.Resume(
            last,
            last.Confirmed && !last.Unverified
                ? limits.Rate * DrugPlan.PumpTimeOutSeconds / limits.Plan.AmountPerMl
                : 0,
            limits.MostRunOnMl(last));

        private void BeginCase(Plan plan)
        {
            // A small board has no room for two cases at once.
            Case = null;
            _wiring.Program?.BeginCase();
            Connect(new CaseSupervisor(plan));
            _records.LogPlan(_records.Plan);
        }

        private void Connect(CaseSupervisor supervisor)
        {
            if (supervisor.Dosing.Controller.Law is ExternalLaw law)
            {
                law.Program = _wiring.Program;
            }

            _wiring.AdaptTo(supervisor.Plan);
            _records.Begin(supervisor);
            Case = new ActiveCase(supervisor, _wiring, _records);
            Decision = supervisor.Decision;
        }

        // The time away is unknown, so it is taken as none, and all that the checkpoint allowed as just given: the
        // models then read high, which gives less drug. A counter that has survived corrects the amount.
        private bool Restore(Plan plan)
        {
            Journal journal = _records.Journal;
            Checkpoint checkpoint;
            CaseSupervisor supervisor;
            byte[] planRecord = _records.Plan;
            _journalWasRead = true;
            try
            {
                if ((checkpoint = journal.Open()) == null)
                {
                    return false;
                }

                if (plan == null || checkpoint.PlanChecksum != plan.Checksum)
                {
                    byte[] uploaded = journal.ReadPlan();
                    plan = PlanCheck.Read(uploaded);
                    planRecord = LogFormat.Wrap(uploaded);
                }

                if (checkpoint.PlanChecksum != plan.Checksum || checkpoint.RulesId != Rules.Id || !_wiring.Fits(plan))
                {
                    throw new PlanException("The journal's case ran on another plan or another firmware.");
                }

                checkpoint.Restore(supervisor = new CaseSupervisor(plan));
            }
            catch (Exception)
            {
                // Whatever is wrong with a stored case, the firmware must come up, and say that one may be under way.
                journal.Alarms |= Alarms.JournalDamaged;
                return false;
            }

            Connect(supervisor);
            _records.Plan ??= planRecord;
            _records.LogPlan(planRecord);
            _records.Log.Write(RecordKind.Checkpoint, checkpoint.Record, checkpoint.PayloadEnd);
            checkpoint.Propofol.ResumeOn(Case.Propofol);
            checkpoint.Remifentanil.ResumeOn(Case.Remifentanil);
            Case.Resume(1);
            return true;
        }
    }
}
