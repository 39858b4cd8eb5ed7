using System.Device.Gpio;

namespace NanoTiva.Firmware.Board
{
    /// <summary>An output pin, low at first.</summary>
    internal sealed class Lamp
    {
        private readonly GpioPin _pin;
        private bool _on;

        public Lamp(GpioController gpio, int pin)
        {
            _pin = gpio.OpenPin(pin, PinMode.Output);
            _pin.Write(PinValue.Low);
        }

        public void Set(bool on)
        {
            if (on != _on)
            {
                // Write takes a struct, which allocates on nanoCLR.
                _pin.Toggle();
                _on = on;
            }
        }
    }
}
