namespace NanoTiva.Firmware.Devices
{
    /// <summary>What the monitor's newest fresh packet said.</summary>
    internal enum MonitorStatus
    {
        /// <summary>Nothing fresh is arriving. A monitor that repeats itself counts as silent.</summary>
        Silent,

        /// <summary>The monitor has no BIS to give.</summary>
        NoSignal,

        /// <summary>There is a BIS, with an SQI under 50.</summary>
        PoorQuality,

        /// <summary>The sensor is a demonstration or simulator one, and those are not accepted.</summary>
        SimulatorSensor,
        Good,
    }
}
