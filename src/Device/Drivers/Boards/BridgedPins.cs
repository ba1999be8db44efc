using System.Device.Gpio;

namespace ChlEdge.Device.Drivers.Boards;

/// <summary>Output pins behind a bridge.</summary>
internal sealed class BridgedPins(PinBridge bridge) : GpioDriver
{
    protected override int PinCount => 28;

    protected override void Write(int pinNumber, PinValue value) => bridge.Ask($"pin {pinNumber} {(int)value}");

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => mode == PinMode.Output;

    protected override PinMode GetPinMode(int pinNumber) => PinMode.Output;

    protected override void SetPinMode(int pinNumber, PinMode mode) { }

    protected override void OpenPin(int pinNumber) { }

    protected override void ClosePin(int pinNumber) { }

    protected override PinValue Read(int pinNumber) => throw new NotSupportedException();

    protected override WaitForEventResult WaitForEvent(
        int pinNumber,
        PinEventTypes eventTypes,
        CancellationToken cancellationToken
    ) => throw new NotSupportedException();

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber,
        PinEventTypes eventTypes,
        PinChangeEventHandler callback
    ) => throw new NotSupportedException();

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        throw new NotSupportedException();
}
