using NanoTiva.Firmware.Devices;

namespace NanoTiva.Firmware.Board
{
    /// <summary>A board's serial ports and flash.</summary>
    internal interface IBoardPorts
    {
        /// <summary>Opens the operator port, or returns null if this wiring has none. It is called first.</summary>
        IBytePort OpenOperator();

        /// <summary>Gives the wiring its devices' ports and its journal.</summary>
        void Connect(Wiring wiring);
    }
}
