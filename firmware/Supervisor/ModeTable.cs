namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>What can change the mode.</summary>
    internal enum Trigger
    {
        /// <summary>The operator's start, once every condition for it has been checked.</summary>
        Start,
        Stop,

        /// <summary>No valid reading for ten seconds.</summary>
        SignalLost,

        /// <summary>Three valid readings since.</summary>
        SignalGood,

        /// <summary>The controller has restarted and read its history back from the log.</summary>
        Restart,
    }

    /// <summary>Every change of mode. A pair that is not listed changes nothing.</summary>
    internal static class ModeTable
    {
        public static Mode Next(Mode mode, Trigger trigger) => trigger switch
        {
            Trigger.Start when mode is Mode.Standby or Mode.Stopped => Mode.Automatic,
            Trigger.SignalLost when mode is Mode.Automatic => Mode.Fallback,
            Trigger.SignalGood when mode is Mode.Fallback => Mode.Automatic,
            Trigger.Stop => Mode.Stopped,
            Trigger.Restart => Mode.Standby,
            _ => mode,
        };
    }
}
