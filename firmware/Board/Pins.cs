#if NANOFRAMEWORK_1_0
using nanoFramework.Hardware.Esp32;
#endif

namespace NanoTiva.Firmware.Board
{
    /// <summary>The reference board, an ESP32-S3 with PSRAM. For another board, change this file.</summary>
    internal sealed class Pins
    {
        /// <summary>Normally open, to ground.</summary>
        public const int Start = 6, Acknowledge = 8;

        /// <summary>Normally closed, to ground, so that a broken wire is a stop.</summary>
        public const int Stop = 7;

        /// <summary>Active high.</summary>
        public const int Alarm = 9, Status = 10, Heartbeat = 11;

        /// <summary>With no debugger attached, debug text also leaves by COM1, so no pump goes on it.</summary>
        public string MonitorPort = "COM1";

        /// <summary>Name one port twice for pumps that share a line. The plan must give them two addresses.</summary>
        public string PropofolPort = "COM2", RemifentanilPort = "COM3";

        /// <summary>Empty for none. A shared pump line frees COM3 for it.</summary>
        public string OperatorPort = "";

        /// <summary>The internal flash, with the separator that ends a folder's name.</summary>
        public string JournalDrive = "I:\\";

        /// <summary>An ESP32's UARTs have no pins until they are given some.</summary>
        public static void MapUarts()
        {
#if NANOFRAMEWORK_1_0
            Configuration.SetPinFunction(4, DeviceFunction.COM1_TX);
            Configuration.SetPinFunction(5, DeviceFunction.COM1_RX);
            Configuration.SetPinFunction(15, DeviceFunction.COM2_TX);
            Configuration.SetPinFunction(16, DeviceFunction.COM2_RX);
            Configuration.SetPinFunction(17, DeviceFunction.COM3_TX);
            Configuration.SetPinFunction(18, DeviceFunction.COM3_RX);
#endif
        }
    }
}
