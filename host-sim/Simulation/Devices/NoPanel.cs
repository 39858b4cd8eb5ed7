using NanoTiva.Firmware;
using NanoTiva.Firmware.Board;
using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Host.Simulation;

/// <summary>The panel of a board that runs on a computer, where no button is ever pressed and no lamp is lit.</summary>
internal sealed class NoPanel : IPanel
{
    public void Open()
    {
    }

    public Command Read(long nowMs, Mode mode) => Command.None;

    public void Show(long nowMs, ControlLoop loop)
    {
    }

    public void ShowFailure()
    {
    }
}
