using System;
using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Devices
{
    /// <summary>A serial line to one or two pumps, which carries one exchange at a time.</summary>
    internal sealed class PumpLine
    {
        private readonly IBytePort _port;
        private readonly PumpReplyReader _reader = new PumpReplyReader();

        // The driver that sent last is second, so that the two take turns.
        private PumpDriver _first;
        private PumpDriver _second;

        public PumpLine(IBytePort port)
        {
            _port = port;
        }

        /// <summary>When <see cref="Poll"/> is next needed even if no byte arrives.</summary>
        public long NextDueMs = Polling.LongAgoMs;

        /// <summary>The driver whose reply is awaited, or null.</summary>
        public PumpDriver Waiting;

        public void Attach(PumpDriver driver)
        {
            if (_second != null || (_first != null && _first.Address == driver.Address))
            {
                throw new ArgumentException("A line takes at most two pumps, with different addresses.");
            }

            _second = _first;
            _first = driver;
        }

        /// <summary>Makes the next poll ask the drivers what they have to send.</summary>
        public void Wake()
        {
            NextDueMs = Polling.LongAgoMs;
        }

        public void Poll(long nowMs)
        {
            int count = _port.Read(_reader.Buffer, _reader.End, PumpReplyReader.Capacity - _reader.End);
            if (count > 0 || nowMs >= NextDueMs)
            {
                Serve(count, nowMs);
            }
        }

        private void Serve(int count, long nowMs)
        {
            if (count > 0)
            {
                Receive(count, nowMs);
            }

            if (Waiting != null)
            {
                NextDueMs = Waiting.Contact.DeadlineMs;
                if (nowMs >= NextDueMs)
                {
                    Waiting.OnNoReply(nowMs);
                }
                else if (_first.Contact.IsUrgent || (_second != null && _second.Contact.IsUrgent))
                {
                    // A stop waits for nothing. If it is not heard over the reply, it is sent again.
                    Waiting.Machine.OnNoReply();
                }
                else
                {
                    return;
                }

                Waiting = null;
            }

            SendNext(nowMs);
            if (_second != null && _first.Contact.IsUrgent)
            {
                // Both pumps are to stop.
                Serve(0, nowMs);
            }
        }

        private void Receive(int count, long nowMs)
        {
            PumpReplyReader reader = _reader;
            for (int reads = 1; count > 0; reads++)
            {
                reader.End += count;
                bool full = reader.End == PumpReplyReader.Capacity;
                while (reader.End != 0 && reader.Next())
                {
                    PumpDriver driver = reader.Address == _first.Address ? _first : _second;
                    if (driver != null && reader.Address == driver.Address && driver.OnFrame(reader, nowMs))
                    {
                        Waiting = null;
                    }
                }

                count = full && reads < Polling.MaxReads
                    ? _port.Read(reader.Buffer, reader.End, PumpReplyReader.Capacity - reader.End)
                    : 0;
            }
        }

        private void SendNext(long nowMs)
        {
            PumpDriver first = _first;
            PumpDriver second = _second;

            // A stop goes ahead of the turn, and a silent pump gets only the time that the other does not need.
            if (second != null && !first.Contact.IsUrgent
                && (second.Contact.IsUrgent || (first.Contact.IsSilent && !second.Contact.IsSilent)))
            {
                first = _second;
                second = _first;
            }

            if (first.Send(_port, nowMs))
            {
                Waiting = first;
                if (second != null)
                {
                    _first = second;
                    _second = first;
                }
            }
            else if (second != null && second.Send(_port, nowMs))
            {
                Waiting = second;
                _first = first;
                _second = second;
            }

            long idleUntilMs = first.Contact.KeepAliveAtMs;
            NextDueMs = Waiting != null ? Waiting.Contact.DeadlineMs
                : second != null && second.Contact.KeepAliveAtMs < idleUntilMs ? second.Contact.KeepAliveAtMs
                : idleUntilMs;
        }
    }
}
