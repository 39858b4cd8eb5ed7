using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Firmware.Log
{
    /// <summary>Keeps the open case in a store, so that it outlasts a reset or a power cut.</summary>
    /// <remarks>
    /// Checkpoints go to slots 0 and 1 in turn, so a cut in mid-write leaves the one before. Each states the most drug
    /// that can follow it, and the next is written before an order that would give more. So a restart knows a bound
    /// on what it has missed even when the pumps' counters are gone. Slot 2 holds an uploaded plan.
    /// </remarks>
    internal sealed class Journal
    {
        public const int PlanSlot = 2;

        private const int IntervalSeconds = 60;

        // Drug that raises the plasma by this much, in µg/mL or ng/mL, lasts about a minute in maintenance.
        private const double AllowedRise = 2;

        // A write holds up the loop. Beyond the second of these it would eat into the margin on the pumps' time-out.
        private const int SlowMs = 250, TooSlowMs = PumpContact.PumpTimeOutMs / 5;

        private readonly IJournalStore _store;
        private readonly byte[] _closed = new byte[LogFormat.Overhead + 1];
        private int _sequence, _ageSeconds, _lastWriteMs;

        /// <param name="store">Null to keep no journal.</param>
        public Journal(IJournalStore store)
        {
            _store = store;
        }

        public Alarms Alarms;

        /// <summary>Call once, first. Returns the checkpoint of the case that was open, or null.</summary>
        public Checkpoint Open()
        {
            byte[] first = ReadCheckpoint(0), second = ReadCheckpoint(1);
            byte[] newest = second == null
                || (first != null && (sbyte)(first[LogFormat.SequenceAt] - second[LogFormat.SequenceAt]) > 0)
                ? first
                : second;
            int end = newest == null ? 0 : LogFormat.PayloadEnd(newest, RecordKind.Checkpoint);
            _sequence = newest == null ? 0 : newest[LogFormat.SequenceAt] + 1;
            return end > LogFormat.HeaderBytes + 1 ? new Checkpoint(newest, end) : null;
        }

        /// <summary>The last plan that was saved; no bytes if there is none intact.</summary>
        public byte[] ReadPlan()
        {
            byte[] record = _store.Read(PlanSlot);
            int end = record == null ? 0 : LogFormat.PayloadEnd(record, RecordKind.Plan);
            return end == 0 ? new byte[0] : LogFormat.Unwrap(record, end);
        }

        public void SavePlan(byte[] record) => Write(
            PlanSlot, record, LogFormat.Seal(record, RecordKind.Plan, 0, record.Length - LogFormat.ChecksumBytes));

        /// <summary>Call after each decision of a history, and before its rates go out.</summary>
        /// <param name="opens">The history has just begun. Both slots are written, so no older case can win.</param>
        public void Keep(Checkpoint checkpoint, SupervisorInput input, CaseSupervisor supervisor, bool opens)
        {
            // This is called again within a second, or else the pumps hear nothing and stop at their time-out.
            DoseLimits propofol = supervisor.Dosing.Propofol, remifentanil = supervisor.Dosing.Remifentanil;
            _ageSeconds += input.Seconds;
            if (_store == null || (_ageSeconds < IntervalSeconds && !opens
                && (input.Command == Command.None || !ChangesHistory(input.Command, supervisor.Decision))
                && checkpoint.Propofol.Covers(input.Propofol, propofol.MostRunOnMl(input.Propofol))
                && checkpoint.Remifentanil.Covers(input.Remifentanil, remifentanil.MostRunOnMl(input.Remifentanil))))
            {
                return;
            }

            bool dosing = supervisor.Phase >= Phase.Inducing;
            Alarms &= dosing ? ~Alarms.JournalDamaged : Alarms;
            if (!dosing || _lastWriteMs <= TooSlowMs)
            {
                _ageSeconds = 0;
                checkpoint.Propofol.Take(input.Propofol, AllowanceMl(propofol, input.Propofol, dosing));
                checkpoint.Remifentanil.Take(input.Remifentanil, AllowanceMl(remifentanil, input.Remifentanil, dosing));
                checkpoint.Save(supervisor);
                Append(checkpoint.Record, checkpoint.PayloadEnd, opens ? 2 : 1);
            }
        }

        /// <summary>Forgets the case, in both slots.</summary>
        public void Close()
        {
            Alarms &= ~Alarms.JournalDamaged;
            Append(_closed, LogFormat.HeaderBytes + 1, 2);
        }

        private static double AllowanceMl(DoseLimits limits, PumpReport pump, bool dosing)
        {
            DrugPlan drug = limits.Plan;
            double ahead = !dosing || pump.Status == PumpStatus.Silent ? 0
                : limits.Rate * (limits.PeriodSeconds + DrugPlan.OverrunSeconds) + AllowedRise * drug.CentralLitres;
            return Real.Max(ahead / drug.AmountPerMl, limits.MostRunOnMl(pump));
        }

        // A stop is left out, so that nothing holds up the exchanges that confirm it.
        private static bool ChangesHistory(Command command, Decision decision) =>
            command is not (Command.Stop or Command.Acknowledge) && decision.Refusal == Refusal.None;

        // The sequence number stands at both ends, so that a torn write is found without trusting to the checksum.
        private byte[] ReadCheckpoint(int slot)
        {
            byte[] record = _store?.Read(slot);
            int end = record == null ? 0 : LogFormat.PayloadEnd(record, RecordKind.Checkpoint);
            if (end > LogFormat.HeaderBytes && record[end - 1] == record[LogFormat.SequenceAt])
            {
                return record;
            }

            Alarms |= _store == null ? 0 : record == null ? Alarms.JournalFailed
                : record.Length > 0 ? Alarms.JournalDamaged
                : 0;
            return null;
        }

        // After a failure the same slot is tried again, so the last good checkpoint is never put at risk.
        private void Append(byte[] record, int end, int copies)
        {
            LogFormat.Seal(record, RecordKind.Checkpoint, _sequence, end);
            for (; copies > 0; copies--)
            {
                LogFormat.Amend(record, LogFormat.SequenceAt, _sequence, end);
                Write(_sequence & 1, record, LogFormat.Amend(record, end - 1, _sequence, end));
                _sequence += _lastWriteMs < 0 ? 0 : 1;
            }
        }

        private void Write(int slot, byte[] record, int count)
        {
            _lastWriteMs = _store == null ? 0 : _store.Write(slot, record, count);
            Alarms = (Alarms & Alarms.JournalDamaged)
                | (_lastWriteMs < 0 || _lastWriteMs > TooSlowMs ? Alarms.JournalFailed : 0)
                | (_lastWriteMs > SlowMs ? Alarms.JournalSlow : 0);
        }
    }
}
