using System.Buffers.Binary;

namespace ChlEdge.Device.Drivers.Vehicles.ArduPilot;

/// <summary>Reads a payload's little-endian fields one after another, in the order of the wire.</summary>
internal sealed class MavlinkPayload(byte[] bytes)
{
    private int _read;

    public byte UInt8() => Next(sizeof(byte))[0];

    public ushort UInt16() => BinaryPrimitives.ReadUInt16LittleEndian(Next(sizeof(ushort)));

    public int Int32() => BinaryPrimitives.ReadInt32LittleEndian(Next(sizeof(int)));

    public long Int64() => BinaryPrimitives.ReadInt64LittleEndian(Next(sizeof(long)));

    private ReadOnlySpan<byte> Next(int count)
    {
        _read += count;
        return bytes.AsSpan(_read - count, count);
    }
}
