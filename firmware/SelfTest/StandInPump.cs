using NanoTiva.Plans;
using NanoTiva.Protocols;

namespace NanoTiva.Firmware.SelfTest
{
    /// <summary>An NE-1000 already set up: it runs, stops and counts, and can stall or garble its replies.</summary>
    internal sealed class StandInPump
    {
        public readonly MemoryPort Port = new(SerialSettings.PumpBaud);

        public PumpMotion Motion = PumpMotion.Stopped;
        public double CounterMl;
        public bool Blocked;

        /// <summary>One bit of the next reply is wrong.</summary>
        public bool GarbleNext;

        /// <summary>How many commands it has had, and the FNV-1a hash of their bytes and times.</summary>
        public int Commands;

        public uint Digest = 2166136261;

        private const uint FnvPrime = 16777619;
        private const int LatencyMs = 8;
        private const int DataAt = PumpFrame.TextOffset + 3;

        // A command's first two letters.
        private const int Di = ('D' << 8) | 'I', Fu = ('F' << 8) | 'U', Pf = ('P' << 8) | 'F', Ph = ('P' << 8) | 'H';
        private const int Ra = ('R' << 8) | 'A', Ru = ('R' << 8) | 'U', Sa = ('S' << 8) | 'A', St = ('S' << 8) | 'T';
        private const int Ve = ('V' << 8) | 'E', Vo = ('V' << 8) | 'O', Al = ('A' << 8) | 'L';

        // In fields, because nanoCLR allocates each time that it meets a literal.
        private readonly string _version = "NE1000V3.928", _withdrawn = "W0.000ML", _noVolume = "0.000ML";
        private readonly string _mlPerHour = "MH", _rate = "RAT", _infuse = "INF";

        private readonly byte[] _reply = new byte[32];
        private readonly int _address, _boreUm;
        private PumpAlarm _alarm = PumpAlarm.PowerCut;
        private int _ulPerHour, _end;
        private long _atMs;

        public StandInPump(DrugPlan drug)
        {
            _address = drug.PumpAddress;
            _boreUm = PumpNumber.Round(drug.BoreMm);
        }

        /// <summary>Infuses up to this time, and answers the commands that it has been sent.</summary>
        public void Advance(long nowMs)
        {
            CounterMl += Motion == PumpMotion.Infusing ? _ulPerHour / 3.6e9 * (nowMs - _atMs) : 0;
            _atMs = nowMs;
            byte[] bytes = Port.Written;
            for (int start = 0; start < Port.WrittenCount; start += bytes[start + 1] + 1)
            {
                Hear(bytes, start);
            }

            Port.WrittenCount = 0;
        }

        /// <summary>Once a second: a plunger that is driven against a block stalls, and says so unasked.</summary>
        public void Strain()
        {
            if (Blocked && Motion == PumpMotion.Infusing)
            {
                Motion = PumpMotion.Paused;
                _alarm = PumpAlarm.Stall;
                SendAlarm();
            }
        }

        private void Hear(byte[] bytes, int start)
        {
            int last = start + bytes[start + 1];
            Commands++;
            Digest = (Digest ^ (uint)_atMs) * FnvPrime;
            for (int i = start; i <= last; i++)
            {
                Digest = (Digest ^ bytes[i]) * FnvPrime;
            }

            if (!PumpFrame.IsIntact(bytes, start))
            {
                return;
            }

            if (_alarm != PumpAlarm.None)
            {
                SendAlarm();
                _alarm = PumpAlarm.None;
                return;
            }

            _end = DataAt;
            Execute(bytes, start + PumpFrame.TextOffset + (_address < 10 ? 1 : 2), last - 2);
            Send((int)Motion);
        }

        private void Execute(byte[] text, int at, int end)
        {
            int name = (text[at] << 8) | text[at + 1];
            int argument = at + 3;
            if (argument < end)
            {
                _ulPerHour = name == Ra ? PumpNumber.Read(text, ref argument, end) : _ulPerHour;
                return;
            }

            switch (name)
            {
                case Di when text[at + 2] == 'S':
                    _reply[_end++] = (byte)'I';
                    Add(PumpNumber.Round(CounterMl));
                    Add(_withdrawn);
                    break;
                case Di when text[at + 2] == 'A':
                    Add(_boreUm);
                    break;
                case Ra:
                    Add(_ulPerHour);
                    Add(_mlPerHour);
                    break;
                case Ru:
                    Motion = PumpMotion.Infusing;
                    break;
                case St:
                    Motion = Motion == PumpMotion.Infusing ? PumpMotion.Paused : PumpMotion.Stopped;
                    break;
                case Sa or Pf or Ph or Al:
                    _reply[_end++] = (byte)(name == Sa ? '5' : name == Pf ? '0' : '1');
                    break;
                case Di or Fu or Ve or Vo:
                    Add(name == Di ? _infuse : name == Fu ? _rate : name == Ve ? _version : _noVolume);
                    break;
            }
        }

        private void Add(int thousandths) => _end = PumpNumber.Write(thousandths, _reply, _end);

        private void Add(string text)
        {
            for (int i = 0; i < text.Length; i++)
            {
                _reply[_end++] = (byte)text[i];
            }
        }

        private void SendAlarm()
        {
            _reply[DataAt] = (byte)'?';
            _reply[DataAt + 1] = (byte)_alarm;
            _end = DataAt + 2;
            Send('A');
        }

        private void Send(int status)
        {
            _reply[PumpFrame.TextOffset] = (byte)('0' + _address / 10);
            _reply[PumpFrame.TextOffset + 1] = (byte)('0' + _address % 10);
            _reply[PumpFrame.TextOffset + 2] = (byte)status;
            int size = PumpFrame.Seal(_reply, _end);
            _reply[DataAt] ^= (byte)(GarbleNext ? 1 : 0);
            GarbleNext = false;
            Port.Send(_reply, size, _atMs + LatencyMs);
        }
    }
}
