namespace NanoTiva.Firmware.Log
{
    /// <summary>
    /// Three slots, numbered from 0, that outlast a reset and a power cut. A cut may leave anything in the slot that
    /// is being written, but must not touch the others. Neither method throws.
    /// </summary>
    internal interface IJournalStore
    {
        /// <summary>Called at start-up only. Empty if the slot was never written; null if it is unreadable.</summary>
        byte[] Read(int slot);

        /// <summary>Replaces a slot's content, and returns only once that is durable.</summary>
        /// <returns>The milliseconds that it took, or −1 if it failed, as in a missing or full store.</returns>
        int Write(int slot, byte[] bytes, int count);
    }
}
