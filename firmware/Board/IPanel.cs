using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Firmware.Board
{
    /// <summary>A board's buttons and lamps.</summary>
    internal interface IPanel
    {
        /// <summary>Sets up the pins. If it throws, <see cref="ShowFailure"/> uses those that were set up.</summary>
        void Open();

        /// <summary>What the buttons ask for. While the stop circuit is open, nothing can start a pump.</summary>
        Command Read(long nowMs, Mode mode);

        void Show(long nowMs, ControlLoop loop);

        /// <summary>Sounds the alarm. The heartbeat is left to stop.</summary>
        void ShowFailure();
    }
}
