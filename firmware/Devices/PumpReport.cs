namespace NanoTiva.Firmware.Devices
{
    /// <summary>One pump, as its driver sees it.</summary>
    internal sealed class PumpReport
    {
        public PumpStatus Status;

        /// <summary>Booked since the last moment. It is negative when the counter takes some back.</summary>
        public int Nanolitres;

        /// <summary>
        /// What may have been given as well, unread when the counter was zeroed. Only ceilings count it.
        /// </summary>
        public int UnprovenMicrolitres;

        /// <summary>The counter's value that agrees with what has been booked. Resuming starts from it.</summary>
        public int CounterMicrolitres;

        /// <summary>It was last seen doing what was last demanded.</summary>
        public bool Confirmed;

        /// <summary>Its flow was booked unseen, and its counter is still to be read.</summary>
        public bool Guessed;

        /// <summary>It was found running, or with volume on its counter.</summary>
        public bool FoundUsed;

        /// <summary>It has stopped unbidden since the last moment.</summary>
        public bool Restarted;

        /// <summary>Since the last moment it has lost power or been exchanged, and its counter began anew.</summary>
        public bool CounterZeroed;
    }
}
