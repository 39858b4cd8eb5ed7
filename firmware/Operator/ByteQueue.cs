using System;

namespace NanoTiva.Firmware.Operator
{
    /// <summary>A first-in, first-out buffer of a fixed size.</summary>
    internal sealed class ByteQueue
    {
        private readonly byte[] _ring;
        private int _first;

        public ByteQueue(int capacity)
        {
            _ring = new byte[capacity];
        }

        public int Count;

        /// <summary>Adds all of the bytes, or none if they do not fit.</summary>
        public bool TryAdd(byte[] bytes, int offset, int count)
        {
            int capacity = _ring.Length;
            if (Count + count > capacity)
            {
                return false;
            }

            int end = (_first + Count) % capacity;
            int beforeWrap = count < capacity - end ? count : capacity - end;
            Array.Copy(bytes, offset, _ring, end, beforeWrap);
            if (beforeWrap < count)
            {
                Array.Copy(bytes, offset + beforeWrap, _ring, 0, count - beforeWrap);
            }

            Count += count;
            return true;
        }

        /// <summary>Moves some of the oldest bytes to the start of a buffer, and returns how many.</summary>
        public int Take(byte[] buffer)
        {
            int count = Count < buffer.Length ? Count : buffer.Length;
            count = count < _ring.Length - _first ? count : _ring.Length - _first;
            Array.Copy(_ring, _first, buffer, 0, count);
            _first = (_first + count) % _ring.Length;
            Count -= count;
            return count;
        }
    }
}
