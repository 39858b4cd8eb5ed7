using System;
using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Devices
{
    /// <summary>A serial line to one or two pumps, which carries one exchange at a time.</summary>
    internal sealed class PumpLine
    {
        /// <summary>When <see cref="Poll"/> is next needed even if no byte arrives.</summary>
        public long NextDueMs = Polling.LongAgoMs;

        /// <summary>The driver whose reply is awaited, or null.</summary>
        public PumpDriver Waiting;

        private readonly IBytePort _port;
        private readonly PumpReplyReader _reader = new();

        // The driver that sent last is second, so that the two take turns.
        private PumpDriver _first, _second;

        public PumpLine(IBytePort port)
        {
            _port = port;
        }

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
        public void Wake() => NextDueMs = Polling.LongAgoMs;

        public void Poll(long nowMs)
        {
            int count = _port.Read(_reader.Buffer, _reader.End, PumpReplyReader.Capacity - _reader.End);
            if (count > 0)
            {
                if (Waiting != null && _reader.End == 0 && Waiting.TakeEcho(_reader.Buffer, count, nowMs))
                {
                    Waiting = null;
                }
                else
                {
                    Receive(count, nowMs);
                }

                NextDueMs = _second == null && _first.Machine.IsSteady ? _first.Contact.KeepAliveAtMs : nowMs;
            }

            if (nowMs >= NextDueMs && (Waiting == null || GivesUp(nowMs)))
            {
                if (_second == null)
                {
                    Waiting = _first.Send(_port, nowMs) ? _first : null;
                    NextDueMs = Waiting == null ? _first.Contact.KeepAliveAtMs : _first.Contact.DeadlineMs;
                }
                else
                {
                    TakeTurns(nowMs);
                }
            }
        }

        private void Receive(int count, long nowMs)
        {
            PumpReplyReader reader = _reader;
            for (int reads = 1; count > 0; reads++)
            {
                bool full = (reader.End += count) == PumpReplyReader.Capacity;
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

        private bool GivesUp(long nowMs)
        {
            NextDueMs = Waiting.Contact.DeadlineMs;
            if (nowMs >= NextDueMs)
            {
                Waiting.OnNoReply(nowMs);
                return true;
            }

            // A stop waits for nothing. If it is not heard over the reply, it is sent again.
            bool stops = _first.Contact.IsUrgent || (_second != null && _second.Contact.IsUrgent);
            if (stops)
            {
                Waiting.Machine.OnNoReply();
            }

            return stops;
        }

        private void TakeTurns(long nowMs)
        {
            // A stop goes ahead of the turn, and a silent pump gets only the time that the other does not need.
            PumpContact first = _first.Contact, second = _second.Contact;
            bool yields = !first.IsUrgent && (second.IsUrgent || (first.IsSilent && !second.IsSilent));
            PumpDriver one = yields ? _second : _first, other = yields ? _first : _second;
            Waiting = one.Send(_port, nowMs) ? one : other.Send(_port, nowMs) ? other : null;
            if (Waiting == null)
            {
                NextDueMs = first.KeepAliveAtMs < second.KeepAliveAtMs ? first.KeepAliveAtMs : second.KeepAliveAtMs;
                return;
            }

            _first = Waiting == one ? other : one;
            _second = Waiting;
            if (GivesUp(nowMs))
            {
                // Both pumps are to stop.
                TakeTurns(nowMs);
            }
        }
    }
}
