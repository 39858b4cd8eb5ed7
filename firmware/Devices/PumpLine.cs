using System;
using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Devices
{
    /// <summary>A serial line to one or two pumps, which carries one exchange at a time, but for stops.</summary>
    internal sealed class PumpLine
    {
        /// <summary>When <see cref="Poll"/> is next needed even if no byte arrives.</summary>
        public long NextDueMs = Polling.LongAgoMs;

        /// <summary>A reply is awaited.</summary>
        public bool IsWaiting;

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

        /// <param name="mayFeed">False to send nothing but a new stop.</param>
        public void Poll(long nowMs, bool mayFeed)
        {
            int count = _port.Read(_reader.Buffer, _reader.End, PumpReplyReader.Capacity - _reader.End);
            if (count > 0)
            {
                if (_reader.End != 0 || !(_second ?? _first).TakeEcho(_reader.Buffer, count, nowMs))
                {
                    Receive(count, nowMs);
                }

                IsWaiting = false;
                NextDueMs = _second == null && _first.Machine.IsSteady ? _first.Contact.KeepAliveAtMs : nowMs;
            }

            if (nowMs >= NextDueMs)
            {
                NextDueMs = _second == null ? _first.Serve(_port, mayFeed, nowMs) : TakeTurns(mayFeed, nowMs);
                IsWaiting = _first.Contact.IsWaiting || (_second != null && _second.Contact.IsWaiting);
            }
        }

        private void Receive(int count, long nowMs)
        {
            PumpReplyReader reader = _reader;
            (_second ?? _first).Contact.HeardBytes = true;
            for (int reads = 1; count > 0; reads++)
            {
                bool full = (reader.End += count) == PumpReplyReader.Capacity;
                while (reader.End != 0 && reader.Next())
                {
                    PumpDriver driver = reader.Address == _first.Address ? _first : _second;
                    if (driver != null && reader.Address == driver.Address)
                    {
                        driver.OnFrame(reader, nowMs);
                    }
                }

                count = full && reads < Polling.MaxReads
                    ? _port.Read(reader.Buffer, reader.End, PumpReplyReader.Capacity - reader.End)
                    : 0;
            }
        }

        // Returns when the line is next due.
        private long TakeTurns(bool mayFeed, long nowMs)
        {
            // Stops go ahead of the turn, and a silent pump gets only the time that the other does not need.
            _first.Serve(_port, false, nowMs);
            _second.Serve(_port, false, nowMs);
            bool yields = _first.Contact.IsSilent && !_second.Contact.IsSilent;
            PumpDriver one = yields ? _second : _first, other = yields ? _first : _second;
            long oneDueMs = one.Serve(_port, mayFeed && !other.Contact.IsWaiting, nowMs);
            long otherDueMs = other.Serve(_port, mayFeed && !one.Contact.IsWaiting, nowMs);
            if (one.Contact.IsWaiting == other.Contact.IsWaiting)
            {
                return oneDueMs < otherDueMs ? oneDueMs : otherDueMs;
            }

            _first = one.Contact.IsWaiting ? other : one;
            _second = one.Contact.IsWaiting ? one : other;
            return _second.Contact.DeadlineMs;
        }
    }
}
