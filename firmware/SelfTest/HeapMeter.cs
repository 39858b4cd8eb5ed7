using System;

namespace NanoTiva.Firmware.SelfTest
{
    /// <summary>
    /// Measures what was allocated between <see cref="Begin"/> and <see cref="BytesLeft"/>, as the difference between
    /// two such readings.
    /// </summary>
    /// <remarks>
    /// nanoFramework's mscorlib has no heap counter. But nanoCLR collects only when the heap is full, which a weak
    /// reference shows, so what is left can be found by using it up one block at a time.
    /// </remarks>
    internal sealed class HeapMeter
    {
        /// <summary>The reading when the heap filled before it was taken.</summary>
        public const long Overflowed = 0;

#if NANOFRAMEWORK_1_0
        private const int SampleBytes = 12_000;

        private readonly int _blockBytes = 1;
        private WeakReference _sentinel;

        // A block is 12 bytes on a board and 24 in a 64-bit process.
        public HeapMeter()
        {
            Begin();
            long blocks = BytesLeft();
            Begin();
            Waste(SampleBytes);
            blocks -= BytesLeft();
            _blockBytes = (int)((SampleBytes + blocks / 2) / blocks);
        }

        /// <summary>
        /// Whether <see cref="Begin"/> frees the garbage, so that the next reading shows what is live.
        /// </summary>
        public static bool SeesLiveObjects => true;

        public void Begin()
        {
            Arm();
            while (_sentinel.IsAlive)
            {
                Waste(1000);
            }

            Arm();
        }

        public long BytesLeft()
        {
            WeakReference sentinel = _sentinel;
            int blocks = 0;
            for (; sentinel.IsAlive; blocks++)
            {
                _ = new object();
            }

            return (long)blocks * _blockBytes;
        }

        private static byte[] Waste(int bytes) => new byte[bytes];

        private void Arm() => _sentinel = new WeakReference(new object());
#else
        private long _before;

        public static bool SeesLiveObjects => false;

        public void Begin()
        {
            // This empties the thread's own piece of heap, which a background collection would count as allocated.
            GC.Collect(0);
            _before = GC.GetAllocatedBytesForCurrentThread();
        }

        public long BytesLeft() => long.MaxValue - (GC.GetAllocatedBytesForCurrentThread() - _before);
#endif
    }
}
