namespace NanoTiva.Firmware.Devices
{
    /// <summary>Whether a pump can be relied on to deliver what is demanded, and if not, why.</summary>
    internal enum PumpStatus
    {
        /// <summary>It has not yet been configured and read back.</summary>
        Connecting,
        Ready,

        /// <summary>It has not answered for three seconds, and is being told to stop.</summary>
        Silent,

        /// <summary>Its line is blocked or its syringe is empty. It is tried again until it is told to stop.</summary>
        Stalled,

        /// <summary>A power cut, time-out or silence stopped it, and it is being set going again.</summary>
        Interrupted,

        /// <summary>It is the wrong device, or a setting does not read back rightly. It is kept stopped.</summary>
        Refusing,

        /// <summary>Someone stopped it at its keypad. It stays stopped until it is released.</summary>
        Paused,

        /// <summary>It says that it runs at its rate, but its counter falls behind. It is left running.</summary>
        Slipping,
    }
}
