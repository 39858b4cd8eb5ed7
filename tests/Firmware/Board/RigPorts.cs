using NanoTiva.Firmware;
using NanoTiva.Firmware.Board;
using NanoTiva.Firmware.Devices;

namespace NanoTiva.Tests.Firmware;

/// <summary>Gives a board the devices and the journal of another wiring, as they are at its power-up.</summary>
internal sealed class RigPorts(Wiring rig) : IBoardPorts
{
    public IBytePort? Operator { get; set; }

    public IBytePort? OpenOperator() => Operator;

    public void Connect(Wiring wiring) => (wiring.Monitor, wiring.Propofol, wiring.Remifentanil, wiring.Journal) =
        (rig.Monitor, rig.Propofol, rig.Remifentanil, rig.Journal);
}
