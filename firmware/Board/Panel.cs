using System.Device.Gpio;
using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Firmware.Board
{
    /// <summary>The three buttons, the alarm output, the status LED and the watchdog's heartbeat.</summary>
    internal sealed class Panel : IPanel
    {
        private const int NewCaseHoldMs = 3000;
        private const long NotHeld = long.MaxValue;

        // Each bit is 256 ms of a pattern that repeats.
        private const int Steady = 0xFFFF, Fast = 0x5555, Slow = 0x0F0F, Blip = 0x0001;

        private readonly Pins _pins;
        private Button _start, _stop, _acknowledge;
        private Lamp _alarm, _status, _heartbeat;
        private long _newCaseAtMs = NotHeld;
        private int _slot = -1;
        private bool _beat;

        public Panel(Pins pins)
        {
            _pins = pins;
        }

        public void Open()
        {
            GpioController gpio = _pins.Gpio;
            _alarm = new Lamp(gpio, Pins.Alarm);
            _status = new Lamp(gpio, Pins.Status);
            _heartbeat = new Lamp(gpio, Pins.Heartbeat);
            _start = new Button(gpio, Pins.Start, normallyClosed: false);
            _stop = new Button(gpio, Pins.Stop, normallyClosed: true);
            _acknowledge = new Button(gpio, Pins.Acknowledge, normallyClosed: false);
        }

        public Command Read(long nowMs, Mode mode)
        {
            _stop.Poll(nowMs);
            bool start = _start.Poll(nowMs);
            if ((_stop.IsPressed || _stop.MovedUnseen) && mode is not (Mode.Stopped or Mode.Ended))
            {
                return Command.Stop;
            }

            if (_acknowledge.Poll(nowMs))
            {
                _newCaseAtMs = nowMs + NewCaseHoldMs;
                return Command.Acknowledge;
            }

            if (_acknowledge.IsPressed && nowMs >= _newCaseAtMs)
            {
                _newCaseAtMs = NotHeld;
                return Command.NewCase;
            }

            return start && !_stop.IsPressed ? Command.Start : Command.None;
        }

        public void Show(long nowMs, ControlLoop loop)
        {
            int slot = (int)(nowMs >> 8) & 15;
            if (slot == _slot)
            {
                return;
            }

            _slot = slot;
            _beat = !_beat;
            int alarm = loop.Sounding switch
            {
                AlarmPriority.High => Steady,
                AlarmPriority.Medium => Slow,
                AlarmPriority.Low => Blip,
                _ => 0,
            };
            int status = loop.Mode switch
            {
                Mode.Automatic => Steady,
                Mode.Fallback or Mode.Manual => Fast,
                Mode.Standby => Slow,
                _ => Blip,
            };
            _heartbeat.Set(_beat);
            _alarm.Set(((alarm >> slot) & 1) != 0);
            _status.Set(((status >> slot) & 1) != 0);
        }

        public void ShowFailure()
        {
            _alarm?.Set(true);
            _status?.Set(false);
        }
    }
}
