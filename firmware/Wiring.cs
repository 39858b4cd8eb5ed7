using NanoTiva.Control;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Log;
using NanoTiva.Plans;

namespace NanoTiva.Firmware
{
    /// <summary>What the firmware is connected to.</summary>
    internal sealed class Wiring
    {
        public IBytePort Monitor;

        /// <summary>The protocol whose baud rate <see cref="Monitor"/> was opened at.</summary>
        public MonitorProtocol MonitorProtocol;

        /// <summary>Give the same port for both when the pumps share a line.</summary>
        public IBytePort Propofol, Remifentanil;

        /// <summary>Optional.</summary>
        public IBytePort Operator;

        /// <summary>Optional.</summary>
        public ILogSink Log;

        /// <summary>Optional. Without one, a restart forgets the case.</summary>
        public IJournalStore Journal;

        /// <summary>The law of an external plan. Only a simulation has one.</summary>
        public IControlProgram Program;

        /// <summary>The time of day at start-up, for the log. Zero where there is no calendar clock.</summary>
        public long UnixSeconds;

        /// <summary>Whether a plan can run on these ports.</summary>
        public bool Fits(Plan plan) => plan.Monitor == MonitorProtocol
            && (plan.Controller != ControllerKind.External || Program != null)
            && (Propofol != Remifentanil || plan.Propofol.PumpAddress != plan.Remifentanil.PumpAddress);
    }
}
