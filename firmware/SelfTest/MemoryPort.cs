using System;
using NanoTiva.Firmware.Devices;

namespace NanoTiva.Firmware.SelfTest
{
    /// <summary>
    /// A serial line in memory. The firmware's two calls only copy, since they are timed with it. The device's bytes
    /// arrive at the line's speed, so a frame is often split between polls.
    /// </summary>
    internal sealed class MemoryPort : IBytePort
    {
        /// <summary>What the firmware has written. The device empties it.</summary>
        public readonly byte[] Written = new byte[Capacity];

        public int WrittenCount;

        private const int Capacity = 256;
        private const int BitsPerByte = 10;

        private readonly byte[] _inbox = new byte[Capacity];
        private readonly int _baud;
        private int _queued, _arrived, _taken;
        private long _firstByteAtMs;

        public MemoryPort(int baud)
        {
            _baud = baud;
        }

        public int Read(byte[] buffer, int offset, int count)
        {
            if (_taken == _arrived)
            {
                return 0;
            }

            count = _arrived - _taken < count ? _arrived - _taken : count;
            Array.Copy(_inbox, _taken, buffer, offset, count);
            _taken += count;
            return count;
        }

        public void Write(byte[] buffer, int offset, int count)
        {
            if (WrittenCount + count <= Capacity)
            {
                Array.Copy(buffer, offset, Written, WrittenCount, count);
                WrittenCount += count;
            }
        }

        /// <summary>For the device: sends bytes from this time on, or after those still on their way.</summary>
        public void Send(byte[] bytes, int count, long atMs)
        {
            if (_taken == _queued)
            {
                _queued = _arrived = _taken = 0;
                _firstByteAtMs = atMs;
            }

            Array.Copy(bytes, 0, _inbox, _queued, count);
            _queued += count;
        }

        /// <summary>Lets bytes arrive. Returns whether more are on their way.</summary>
        public bool Deliver(long nowMs)
        {
            if (_arrived < _queued && _firstByteAtMs < nowMs)
            {
                long due = (nowMs - _firstByteAtMs) * _baud / (1000 * BitsPerByte);
                _arrived = due < _queued ? (int)due : _queued;
            }

            return _arrived < _queued;
        }
    }
}
