using System;
using System.IO;
using NanoTiva.Firmware.Log;

namespace NanoTiva.Firmware.Board
{
    /// <summary>The journal's slots, as one file each on the board's wear-levelled flash.</summary>
    /// <remarks>
    /// On an ESP32 only closing a file makes it durable, so each write opens one. That allocates a stream and its
    /// path, which are garbage at once.
    /// </remarks>
    internal sealed class FlashStore : IJournalStore
    {
        private readonly string[] _paths;
        private readonly Clock _clock;

        /// <param name="prefix">What goes before a file's name: a folder, with its separator.</param>
        /// <param name="clock">For timing the writes.</param>
        public FlashStore(string prefix, Clock clock)
        {
            _paths = new[] { prefix + "case0.ntj", prefix + "case1.ntj", prefix + "plan.ntj" };
            _clock = clock;
        }

        public byte[] Read(int slot)
        {
            try
            {
                // A missing file may be a missing drive. Making it empty shows that now, and not at the first dose.
                return File.Exists(_paths[slot]) || Write(slot, new byte[0], 0) >= 0
                    ? File.ReadAllBytes(_paths[slot])
                    : null;
            }
            catch (Exception)
            {
                return null;
            }
        }

        public int Write(int slot, byte[] bytes, int count)
        {
            long beganMs = _clock.NowMs();
            try
            {
                using var file = new FileStream(_paths[slot], FileMode.Create, FileAccess.Write);
                if (count > 0)
                {
                    file.Write(bytes, 0, count);
                }
#if !NANOFRAMEWORK_1_0

                file.Flush(flushToDisk: true);
#endif
            }
            catch (Exception)
            {
                // Each runtime has its own exceptions for a drive that is missing or full.
                return -1;
            }

            return (int)(_clock.NowMs() - beganMs);
        }
    }
}
