using System;
using NanoTiva.Control;
using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Firmware.Log
{
    /// <summary>A supervisor's whole state as one record, with what a restart needs to know of the pumps.</summary>
    /// <remarks>
    /// Each number is the top five bytes of its double, most significant first. That is exact for whole numbers below
    /// 2²⁹, and otherwise right to eight digits. The payload's last byte is left for the journal.
    /// </remarks>
    internal sealed class Checkpoint : StateCodec
    {
        private const int NumberBytes = 5, PumpNumbers = 4;

        // The rules, the plan's checksum in two halves, the pumps' numbers, and what SerializeHistory lists.
        private const int LeastBytes = LogFormat.HeaderBytes + NumberBytes * (3 + PumpNumbers + 10) + 1;

        private readonly bool _reading;
        private int _at = LogFormat.HeaderBytes;

        /// <summary>Makes room to save this supervisor in any state.</summary>
        public Checkpoint(CaseSupervisor supervisor)
        {
            Serialize(supervisor);
            if (!supervisor.HasHistory)
            {
                supervisor.Dosing.Controller.SerializeLaw(this);
            }

            Record = new byte[_at + 1 + LogFormat.ChecksumBytes];
        }

        /// <summary>Opens a record to restore from.</summary>
        public Checkpoint(byte[] record, int payloadEnd)
        {
            _reading = true;
            Record = record;
            PayloadEnd = payloadEnd;
            if (payloadEnd >= LeastBytes)
            {
                SerializeIdentity(0);
            }
        }

        public readonly byte[] Record;

        public readonly StoredDelivery Propofol = new(), Remifentanil = new();

        public int PayloadEnd;

        /// <summary>The rules that it was saved under; zero if it is too short to be a checkpoint.</summary>
        public int RulesId;

        public uint PlanChecksum;

        public void Save(CaseSupervisor supervisor)
        {
            // Much of the state is zero, most of all at the start, which is the busiest period.
            Array.Clear(Record, 0, Record.Length);
            Serialize(supervisor);
            PayloadEnd = _at + 1;
        }

        /// <summary>
        /// Puts the state into a new supervisor. Under other rules the layout may differ, so only the history is taken.
        /// </summary>
        /// <exception cref="ArgumentException">The record is too short, or holds an impossible number.</exception>
        public void Restore(CaseSupervisor supervisor)
        {
            Serialize(supervisor);
            Dosing dosing = supervisor.Dosing;
            dosing.PropofolDoses.AfterRestore(Propofol.Allowance * 1e-3);
            dosing.RemifentanilDoses.AfterRestore(Remifentanil.Allowance * 1e-3);
            dosing.PropofolLevel.AfterRestore(dosing.RemifentanilLevel);
            dosing.RemifentanilLevel.AfterRestore(dosing.PropofolLevel);
        }

        public override double Number(double value)
        {
            _at += NumberBytes;
            return _reading ? Read(_at - NumberBytes) : value == 0 || Record == null ? value : Write(value);
        }

        private double Write(double value)
        {
            byte[] record = Record;
            int at = _at;
            long bits = BitConverter.DoubleToInt64Bits(value);
            int high = (int)(bits >> 32);
            record[at - 5] = (byte)(high >> 24);
            record[at - 4] = (byte)(high >> 16);
            record[at - 3] = (byte)(high >> 8);
            record[at - 2] = (byte)high;
            record[at - 1] = (byte)(bits >> 24);
            return value;
        }

        private double Read(int at)
        {
            long bits = 0;
            for (int i = 0; i < NumberBytes && _at < PayloadEnd; i++)
            {
                bits = (bits << 8) | Record[at + i];
            }

            double value = BitConverter.Int64BitsToDouble(bits << 24);
            return _at < PayloadEnd && value < Plans.PlanCodec.Large && -value < Plans.PlanCodec.Large
                ? value
                : throw new ArgumentException("The checkpoint is cut short, or holds what is not a number.");
        }

        private void SerializeIdentity(uint checksum)
        {
            _at = LogFormat.HeaderBytes;
            RulesId = Whole(Rules.Id);
            PlanChecksum = ((uint)Whole((int)(checksum >> 16)) << 16) | (uint)Whole((int)(checksum & 0xFFFF));
        }

        private void Serialize(CaseSupervisor supervisor)
        {
            SerializeIdentity(supervisor.Plan.Checksum);
            Propofol.Counter = Whole(Propofol.Counter);
            Remifentanil.Counter = Whole(Remifentanil.Counter);
            Propofol.Allowance = Whole(Propofol.Allowance);
            Remifentanil.Allowance = Whole(Remifentanil.Allowance);
            supervisor.SerializeHistory(this);
            if (RulesId == Rules.Id)
            {
                Propofol.Read = Whole(Propofol.Read);
                Remifentanil.Read = Whole(Remifentanil.Read);
                Propofol.Excess = Whole(Propofol.Excess);
                Remifentanil.Excess = Whole(Remifentanil.Excess);
                supervisor.SerializeRest(this);
            }
        }
    }
}
