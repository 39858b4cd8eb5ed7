using NanoTiva.Firmware.Devices;

namespace NanoTiva.Firmware.Log
{
    /// <summary>What a checkpoint says of one pump's counter, in µL: its least, its likeliest and its most.</summary>
    internal sealed class StoredDelivery
    {
        /// <summary>The counter as last read, and as the stored drug model reckons it.</summary>
        public int Read, Counter;

        /// <summary>By how much the counter can come to stand above that before the next checkpoint.</summary>
        public int Allowance;

        /// <summary>The part of the allowance that the stored ceilings count already.</summary>
        public int Excess;

        /// <param name="aheadMl">The most that the pump is to give from now on.</param>
        public void Take(PumpReport pump, double aheadMl)
        {
            Read = pump.ReadMicrolitres;
            Counter = pump.CounterMicrolitres;
            Allowance = pump.MarginMicrolitres + (int)(1000 * aheadMl);
            Excess = pump.Unverified ? pump.MarginMicrolitres : 0;
        }

        /// <summary>
        /// Whether this still holds, even if the pump gives this much more. A counter that has left zero must be stored
        /// as such, or else a restart could not tell a power cut from a pump that had never run.
        /// </summary>
        public bool Covers(PumpReport pump, double aheadMl) =>
            !pump.CounterZeroed && Counter <= pump.CounterMicrolitres && (Read > 0 || pump.ReadMicrolitres == 0)
            && pump.CounterMicrolitres + pump.MarginMicrolitres + (int)(1000 * aheadMl) <= Counter + Allowance;

        /// <summary>Takes the whole allowance as given. The model then reads high, which gives less drug.</summary>
        public void ResumeOn(PumpFeed feed) => feed.Resume(
            new()
            {
                ReadMicrolitres = Read,
                CounterMicrolitres = Counter,
                MarginMicrolitres = Excess,
                Unverified = true,
            },
            Allowance * 1e-3,
            (Allowance - Excess) * 1e-3);
    }
}
