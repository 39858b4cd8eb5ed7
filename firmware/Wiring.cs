using NanoTiva.Control;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Operator;
using NanoTiva.Plans;
using NanoTiva.Protocols;

namespace NanoTiva.Firmware
{
    /// <summary>What the firmware is connected to.</summary>
    internal sealed class Wiring
    {
        public IBytePort Monitor;

        /// <summary>The protocol whose baud rate <see cref="Monitor"/> runs at.</summary>
        public MonitorProtocol MonitorProtocol;

        /// <summary>Give the same port for both when the pumps share a line.</summary>
        public IBytePort Propofol, Remifentanil;

        /// <summary>Optional.</summary>
        public IBytePort Operator;

        /// <summary>Optional.</summary>
        public ILogSink Log;

        /// <summary>Null unless the operator port is a serial line. See <see cref="UseLink"/>.</summary>
        public OperatorLink Link;

        /// <summary>Optional. Without one, a restart forgets the case.</summary>
        public IJournalStore Journal;

        /// <summary>The law of an external plan. Only a simulation has one.</summary>
        public IControlProgram Program;

        /// <summary>The time of day at start-up, for the log. Zero where there is no calendar clock.</summary>
        public long UnixSeconds;

        /// <summary>Puts the operator port and the log on one serial line. Its owner keeps it sending.</summary>
        public void UseLink(OperatorLink link)
        {
            Link = link;
            Operator = link;
            Log = link;
        }

        /// <summary>Sets the monitor's port to the baud rate of a plan that fits.</summary>
        public void AdaptTo(Plan plan)
        {
            MonitorProtocol = plan.Monitor;
            (Monitor as IAdjustablePort)?.SetBaud(SerialSettings.MonitorBaud(plan.Monitor));
        }

        /// <summary>Whether a plan can run on these ports.</summary>
        public bool Fits(Plan plan) => (plan.Monitor == MonitorProtocol || Monitor is IAdjustablePort)
            && (plan.Controller != ControllerKind.External || Program != null)
            && (Propofol != Remifentanil || plan.Propofol.PumpAddress != plan.Remifentanil.PumpAddress);
    }
}
