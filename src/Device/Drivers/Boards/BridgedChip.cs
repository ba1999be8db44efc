using System.Device.I2c;

namespace ChlEdge.Device.Drivers.Boards;

/// <summary>An I2C chip behind a bridge, on which the bindings run unchanged.</summary>
internal sealed class BridgedChip(PinBridge bridge, I2cConnectionSettings connection) : I2cDevice
{
    public override I2cConnectionSettings ConnectionSettings => connection;

    public override void Read(Span<byte> buffer)
    {
        byte[] bytes = bridge.Ask($"read {connection.DeviceAddress:X2} {buffer.Length}");
        (
            bytes.Length == buffer.Length
                ? bytes
                : throw new IOException($"{bytes.Length} bytes came instead of {buffer.Length}")
        ).CopyTo(buffer);
    }

    public override void Write(ReadOnlySpan<byte> buffer) =>
        bridge.Ask($"write {connection.DeviceAddress:X2} {Convert.ToHexString(buffer)}");

    public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        Write(writeBuffer);
        Read(readBuffer);
    }
}
