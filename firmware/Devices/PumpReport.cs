namespace NanoTiva.Firmware.Devices
{
    /// <summary>One pump, as its driver and its <see cref="DeliveryEstimator"/> see it.</summary>
    internal sealed class PumpReport
    {
        public PumpStatus Status;

        /// <summary>The rise in the likeliest volume since the last report. A reading can make it negative.</summary>
        public int Nanolitres;

        /// <summary>The rise in what may have been given beyond the likeliest volume. Only ceilings count it.</summary>
        public int ExcessMicrolitres;

        /// <summary>The counter as last read, and as it likeliest stands now. A restart begins from these.</summary>
        public int ReadMicrolitres, CounterMicrolitres;

        /// <summary>By how much the counter may stand higher. While unverified, this is part of the excess.</summary>
        public int MarginMicrolitres;

        /// <summary>The most that can follow these volumes at the rates sent so far, if no report follows.</summary>
        public int RunOnMicrolitres;

        /// <summary>It was last seen doing what was last demanded.</summary>
        public bool Confirmed;

        /// <summary>It may have run while it was out of contact, and its counter is still to be read.</summary>
        public bool Unverified;

        /// <summary>It was found running, or with volume on its counter.</summary>
        public bool FoundUsed;

        /// <summary>It has stopped unbidden since the last report.</summary>
        public bool Restarted;

        /// <summary>Since the last report its counter has begun anew, or may have.</summary>
        public bool CounterZeroed;
    }
}
