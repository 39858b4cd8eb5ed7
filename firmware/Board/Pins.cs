using System.Device.Gpio;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Operator;
using NanoTiva.Protocols;
#if NANOFRAMEWORK_1_0
using nanoFramework.Hardware.Esp32;
#endif

namespace NanoTiva.Firmware.Board
{
    /// <summary>The reference board, an ESP32-S3 with PSRAM. For another board, change this file.</summary>
    internal class Pins : IBoardPorts
    {
        /// <summary>Normally open, to ground.</summary>
        public const int Start = 6, Acknowledge = 8;

        /// <summary>Normally closed, to ground, so that a broken wire is a stop.</summary>
        public const int Stop = 7;

        /// <summary>Active high.</summary>
        public const int Alarm = 9, Status = 10, Heartbeat = 11;

        /// <summary>
        /// Read at power-up. With a jumper to ground, the pumps share COM2 and COM3 is the operator port. Without one,
        /// COM3 leads to the remifentanil pump.
        /// </summary>
        public const int Jumper = 12;

        // The runtime's own messages leave by COM1 when no debugger is attached, so no pump goes on it.
        private const string MonitorPort = "COM1", PumpPort = "COM2", ThirdPort = "COM3";

        // The internal flash, with the separator that ends a folder's name.
        private const string JournalDrive = "I:\\";

        private readonly Clock _clock;
        private GpioController _gpio;
        private bool _hasJumper;

        public Pins(Clock clock)
        {
            _clock = clock;
        }

        /// <summary>It is made at its first use, and never disposed of, so that the alarm outlasts a failure.</summary>
        public GpioController Gpio
        {
            get => _gpio ??= new GpioController();
            set => _gpio = value;
        }

        public IBytePort OpenOperator()
        {
            GpioPin jumper = Gpio.OpenPin(Jumper, PinMode.InputPullUp);

            // The pull-up is weak, and needs time to raise an open pin.
            _clock.Sleep(10);
            _hasJumper = !(bool)jumper.Read();
#if NANOFRAMEWORK_1_0

            // An ESP32's UARTs have no pins until they are given some.
            Configuration.SetPinFunction(17, DeviceFunction.COM3_TX);
            Configuration.SetPinFunction(18, DeviceFunction.COM3_RX);
#endif
            return _hasJumper ? Open(ThirdPort, OperatorLink.Baud) : null;
        }

        public void Connect(Wiring wiring)
        {
#if NANOFRAMEWORK_1_0
            Configuration.SetPinFunction(4, DeviceFunction.COM1_TX);
            Configuration.SetPinFunction(5, DeviceFunction.COM1_RX);
            Configuration.SetPinFunction(15, DeviceFunction.COM2_TX);
            Configuration.SetPinFunction(16, DeviceFunction.COM2_RX);
#endif
            wiring.Monitor = Open(MonitorPort, SerialSettings.MonitorBaud(wiring.MonitorProtocol));
            wiring.Propofol = Open(PumpPort, SerialSettings.PumpBaud);
            wiring.Remifentanil = _hasJumper ? wiring.Propofol : Open(ThirdPort, SerialSettings.PumpBaud);
            wiring.Journal = new FlashStore(JournalDrive, _clock);
        }

        /// <summary>A port that will not open now is tried again every second.</summary>
        protected virtual IBytePort Open(string name, int baud)
        {
            var line = new SerialLine(name, baud, _clock) { LeadsToDevice = baud != OperatorLink.Baud };
            line.Open();
            return line;
        }
    }
}
