using System.Device.Gpio;
using NanoTiva.Firmware.Board;

namespace NanoTiva.Tests.Firmware;

/// <summary>Pins as they are on a wired panel at rest, with interrupts.</summary>
internal sealed class FakePins : GpioDriver
{
    private readonly Dictionary<int, bool> levels = new() { [Pins.Start] = true, [Pins.Acknowledge] = true };
    private readonly Dictionary<int, PinMode> modes = [];
    private readonly Dictionary<int, PinChangeEventHandler> handlers = [];

    public int Beats { get; private set; }

    public int InputReads { get; private set; }

    public bool Broken { get; set; }

    /// <summary>A pin that cannot be opened.</summary>
    public int? Taken { get; set; }

    protected override int PinCount => 49;

    public bool this[int pin]
    {
        get => levels.GetValueOrDefault(pin);
        set
        {
            levels[pin] = value;
            PinEventTypes edge = value ? PinEventTypes.Rising : PinEventTypes.Falling;
            handlers.GetValueOrDefault(pin)?.Invoke(this, new(edge, pin));
        }
    }

    protected override void OpenPin(int pinNumber)
    {
        if (pinNumber == Taken)
        {
            throw new IOException("The pin is taken.");
        }
    }

    protected override void ClosePin(int pinNumber) => modes.Remove(pinNumber);

    protected override void SetPinMode(int pinNumber, PinMode mode) => modes[pinNumber] = mode;

    protected override PinMode GetPinMode(int pinNumber) => modes[pinNumber];

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

    protected override PinValue Read(int pinNumber)
    {
        InputReads += modes[pinNumber] == PinMode.InputPullUp ? 1 : 0;
        return this[pinNumber];
    }

    protected override void Write(int pinNumber, PinValue value)
    {
        levels[pinNumber] = Broken ? throw new IOException("The pins have failed.") : (bool)value;
        Beats += pinNumber == Pins.Heartbeat ? 1 : 0;
    }

    protected override WaitForEventResult WaitForEvent(
        int pinNumber, PinEventTypes eventTypes, CancellationToken token) =>
        throw new NotSupportedException("The loop must never wait for a pin.");

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) => handlers[pinNumber] = callback;

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        handlers.Remove(pinNumber);
}
