using System.Device.Gpio;

namespace NanoTiva.Firmware.Board
{
    /// <summary>A debounced contact between a pin and ground.</summary>
    /// <remarks>Reading a pin allocates on nanoCLR, so it is read only from an interrupt until it settles.</remarks>
    internal sealed class Button
    {
        private const int DebounceMs = 30;

        // A whole press can fit in a longer gap between polls, as the solver leaves.
        private const int ShortestPressMs = 80;

        private readonly GpioPin _pin;
        private readonly bool _pressedLevel;
        private bool _settling, _seenPressed;
        private long _seenAtMs, _polledAtMs;

        // Only the interrupt writes the first, and only the loop the second.
        private int _edges, _edgesSeen;

        public Button(GpioController gpio, int pin, bool normallyClosed)
        {
            _pressedLevel = normallyClosed;
            _pin = gpio.OpenPin(pin, PinMode.InputPullUp);
            _pin.ValueChanged += OnChange;
            IsPressed = _seenPressed = (bool)_pin.Read() == _pressedLevel;
        }

        public bool IsPressed;

        /// <summary>Before the last poll, the contact moved and nobody watched for how long.</summary>
        public bool MovedUnseen;

        /// <summary>Returns true once for each press. A button that is stuck from power-up gives none.</summary>
        public bool Poll(long nowMs)
        {
            int edges = _edges;
            MovedUnseen = edges != _edgesSeen && nowMs - _polledAtMs > ShortestPressMs;
            _polledAtMs = nowMs;
            if (edges == _edgesSeen && !_settling)
            {
                return false;
            }

            _edgesSeen = edges;
            bool pressed = (bool)_pin.Read() == _pressedLevel;
            if (pressed != _seenPressed)
            {
                _seenPressed = pressed;
                _seenAtMs = nowMs;
            }

            _settling = nowMs - _seenAtMs < DebounceMs;
            if (_settling || pressed == IsPressed)
            {
                return false;
            }

            IsPressed = pressed;
            return pressed;
        }

        private void OnChange(object sender, PinValueChangedEventArgs change) => _edges++;
    }
}
