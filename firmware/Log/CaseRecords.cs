using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Firmware.Log
{
    /// <summary>Decides what goes to the log and to the journal at each decision.</summary>
    internal sealed class CaseRecords
    {
        public readonly LogWriter Log;
        public readonly Journal Journal;

        private Checkpoint _checkpoint;
        private bool _mayOpen;

        public CaseRecords(Wiring wiring)
        {
            Log = new LogWriter(wiring.Log, wiring.UnixSeconds);
            Journal = new Journal(wiring.Journal);
        }

        /// <summary>The record of the plan for a new case. Dosing frees it, since there can then be none.</summary>
        public byte[] Plan;

        /// <summary>Makes room for a new supervisor's checkpoints. This allocates, as start-up does.</summary>
        public void Begin(CaseSupervisor supervisor)
        {
            _checkpoint = null;
            _checkpoint = new Checkpoint(supervisor);
        }

        public void LogPlan(byte[] record) =>
            Log.Write(RecordKind.Plan, record, record.Length - LogFormat.ChecksumBytes);

        public void Before(SupervisorInput input, CaseSupervisor supervisor)
        {
            input.StorageAlarms = Log.Alarms | Journal.Alarms;
            _mayOpen = supervisor.Phase == Phase.Clean
                && input.Command is Command.Start or Command.Manual or Command.PropofolBolus
                    or Command.RemifentanilBolus;
            if (_mayOpen)
            {
                _checkpoint.Save(supervisor);
            }
        }

        public void After(SupervisorInput input, CaseSupervisor supervisor)
        {
            Phase phase = supervisor.Phase;
            bool opens = _mayOpen && phase >= Phase.Primed;
            if (opens)
            {
                // A capture that began after power-up can be played from here.
                LogPlan(Plan);
                Log.Write(RecordKind.Checkpoint, _checkpoint.Record, _checkpoint.PayloadEnd);
            }

            Log.WriteDecision(input, supervisor);
            Plan = phase >= Phase.Inducing ? null : Plan;
            if (phase >= Phase.Primed)
            {
                Journal.Keep(_checkpoint, input, supervisor, opens);
            }
            else if (input.Command == Command.NewCase && supervisor.Decision.Refusal == Refusal.None)
            {
                Journal.Close();
            }
        }
    }
}
