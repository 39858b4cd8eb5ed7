using NanoTiva.Firmware.Devices;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>What the operator sees of a <see cref="Phase"/>. The numbers are part of the log's format.</summary>
    internal enum Mode
    {
        /// <summary>Both pumps are held stopped, and dosing waits for a start.</summary>
        Standby = 0,

        /// <summary>The control law doses, within the limits.</summary>
        Automatic = 1,

        /// <summary>There is no usable BIS, so the model's concentrations are held.</summary>
        Fallback = 2,

        /// <summary>As standby, after the operator's stop.</summary>
        Stopped = 3,

        /// <summary>The operator sets the rates.</summary>
        Manual = 4,

        /// <summary>Both pumps are held stopped, and the patient is meant to wake.</summary>
        Ended = 5,
    }

    /// <summary>
    /// The supervisor's whole answer to a <see cref="SupervisorInput"/>. The loop carries it out, shows it and logs it
    /// as it stands. One object is filled in afresh each time, since the firmware does not allocate.
    /// </summary>
    internal sealed class Decision
    {
        public readonly PumpOrder Propofol = new(), Remifentanil = new();

        public Mode Mode;
        public Alarms Alarms;
        public AlarmPriority Sounding;

        /// <summary>Why the input's command was not carried out.</summary>
        public Refusal Refusal;
    }
}
