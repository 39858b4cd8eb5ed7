namespace NanoTiva.Firmware.Devices
{
    /// <summary>The numbers are part of the case log's format.</summary>
    internal enum PumpAction
    {
        /// <summary>The case is not dosing. A stall is forgotten.</summary>
        Stop = 0,

        /// <summary>Send nothing but a stop for now. Drug will be wanted again, so a stall stays known.</summary>
        Withhold = 1,
        Run = 2,
    }

    /// <summary>What the operator has cleared. The numbers are part of the case log's format.</summary>
    internal enum PumpRelease
    {
        None = 0,
        StopKey = 1,

        /// <summary>The counter is to be zeroed, for a new case.</summary>
        Counter = 3,
    }

    /// <summary>What one pump is to do until the next decision.</summary>
    internal sealed class PumpOrder
    {
        public PumpAction Action;

        /// <summary>Zero unless it is to run.</summary>
        public int MicrolitresPerHour;

        /// <summary>Set in one decision only.</summary>
        public PumpRelease Release;
    }
}
