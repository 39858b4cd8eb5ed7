using NanoTiva.Firmware.Supervisor;
using NanoTiva.Plans;

namespace NanoTiva.Firmware.Operator
{
    /// <summary>Takes a plan in hexadecimal lines. It allocates, so it is refused once a case has begun.</summary>
    internal sealed class PlanUpload
    {
        private readonly ControlLoop _loop;
        private readonly Words _words;
        private byte[] _bytes;
        private int _received;

        public PlanUpload(ControlLoop loop, Words words)
        {
            _loop = loop;
            _words = words;
        }

        /// <summary>Takes what follows the word "plan". Returns why it was refused, or null.</summary>
        public string Take(LineReader line)
        {
            byte[] bytes = _bytes;
            _bytes = null;
            if (_loop.PlanRefusal != Refusal.None)
            {
                return Names.Refusals[(int)_loop.PlanRefusal];
            }

            if (line.Take(_words.Begin))
            {
                int length = line.TakeLastInteger();
                _bytes = length > 0 && length <= PlanReader.MaxBytes ? new byte[length] : null;
                _received = 0;
            }
            else if (bytes != null && line.Take(_words.End))
            {
                return line.AtEnd && _received == bytes.Length ? Load(bytes) : _words.NoUpload;
            }
            else if (bytes != null && Append(line, bytes))
            {
                _bytes = bytes;
            }

            return _bytes == null ? _words.NoUpload : null;
        }

        private bool Append(LineReader line, byte[] bytes)
        {
            while (!line.AtEnd)
            {
                int next = line.TakeByte();
                if (next == LineReader.NotANumber || _received == bytes.Length)
                {
                    return false;
                }

                bytes[_received++] = (byte)next;
            }

            return true;
        }

        private string Load(byte[] bytes)
        {
            try
            {
                Refusal refusal = _loop.LoadPlan(bytes);
                return refusal == Refusal.None ? null : Names.Refusals[(int)refusal];
            }
            catch (PlanException e)
            {
                return e.Message;
            }
        }
    }
}
