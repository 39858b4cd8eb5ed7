namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>Who or what decides the rates. The numbers are part of the case log's format.</summary>
    internal enum Mode
    {
        /// <summary>Both pumps are held stopped, and dosing has not been started since power-up.</summary>
        Standby = 0,

        /// <summary>The control law doses, within the supervisor's limits.</summary>
        Automatic = 1,

        /// <summary>There is no usable BIS, so the model's concentrations are held.</summary>
        Fallback = 2,

        /// <summary>The operator has stopped both pumps.</summary>
        Stopped = 3,
    }
}
