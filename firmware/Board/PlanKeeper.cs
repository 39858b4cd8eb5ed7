using System;
using NanoTiva.Firmware.Log;
using NanoTiva.Plans;

namespace NanoTiva.Firmware.Board
{
    /// <summary>
    /// Lets an uploaded plan outlast the power, so that it also serves the wiring that has no operator port. The
    /// journal stores that plan anyway. This adds the built-in plan's checksum after it, so that flashing an image
    /// with another built-in plan puts that one in force.
    /// </summary>
    internal sealed class PlanKeeper : IJournalStore
    {
        private const int MarkBytes = PlanReader.ChecksumBytes;

        private readonly IJournalStore _store;
        private readonly byte[] _mark = new byte[MarkBytes];

        public PlanKeeper(IJournalStore store, byte[] builtInPlan)
        {
            _store = store;
            Array.Copy(builtInPlan, builtInPlan.Length - MarkBytes, _mark, 0, MarkBytes);
        }

        /// <summary>The last plan that was uploaded to this image, or null.</summary>
        public byte[] ReadUploaded()
        {
            byte[] stored = _store.Read(Journal.PlanSlot);
            int end = stored == null ? 0 : LogFormat.PayloadEnd(stored, RecordKind.Plan);
            int markAt = end + LogFormat.ChecksumBytes;
            return end > 0 && stored.Length == markAt + MarkBytes
                && BitConverter.ToInt32(stored, markAt) == BitConverter.ToInt32(_mark, 0)
                ? LogFormat.Unwrap(stored, end)
                : null;
        }

        public byte[] Read(int slot) => _store.Read(slot);

        public int Write(int slot, byte[] bytes, int count)
        {
            if (slot != Journal.PlanSlot)
            {
                return _store.Write(slot, bytes, count);
            }

            var marked = new byte[count + MarkBytes];
            Array.Copy(bytes, marked, count);
            Array.Copy(_mark, 0, marked, count, MarkBytes);
            return _store.Write(slot, marked, marked.Length);
        }
    }
}
