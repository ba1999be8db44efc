using System.Buffers.Binary;

namespace ChlEdge.Device.Drivers.Vehicles.ArduPilot;

/// <summary>The MAVLink messages that are used, by their ids in common.xml.</summary>
internal enum MavlinkId
{
    Heartbeat = 0,
    SysStatus = 1,
    SystemTime = 2,
    GpsRawInt = 24,
    GlobalPositionInt = 33,
    CommandInt = 75,
    CommandLong = 76,
    CommandAck = 77,
}

/// <summary>
/// A MAVLink 2 message. One that was received has its payload padded with the zeros that the sender cut off.
/// </summary>
internal readonly record struct MavlinkFrame(byte System, byte Component, MavlinkId Id, byte[] Payload)
{
    public const byte Start = 0xFD;
    public const int HeaderBytes = 10;

    /// <summary>
    /// The byte that a message's definition adds to its checksum, or null for a message that is not used.
    /// </summary>
    public static byte? CrcExtra(MavlinkId id) =>
        id switch
        {
            MavlinkId.Heartbeat => 50,
            MavlinkId.SysStatus => 124,
            MavlinkId.SystemTime => 137,
            MavlinkId.GpsRawInt => 24,
            MavlinkId.GlobalPositionInt => 104,
            MavlinkId.CommandInt => 158,
            MavlinkId.CommandLong => 152,
            MavlinkId.CommandAck => 143,
            _ => null,
        };

    /// <summary>CRC-16/MCRF4XX of the bytes and then the extra one.</summary>
    public static ushort Crc(ReadOnlySpan<byte> bytes, byte extra)
    {
        int crc = 0xFFFF;
        for (int i = 0; i <= bytes.Length; i++)
        {
            crc ^= i < bytes.Length ? bytes[i] : extra;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0x8408);
            }
        }

        return (ushort)crc;
    }

    public byte[] Encode(byte sequence)
    {
        int length = Math.Max(1, Payload.AsSpan().TrimEnd((byte)0).Length);
        byte[] frame =
        [
            Start,
            (byte)length,
            0,
            0,
            sequence,
            System,
            Component,
            (byte)Id,
            0,
            0,
            .. Payload.AsSpan(0, length),
            0,
            0,
        ];
        BinaryPrimitives.WriteUInt16LittleEndian(frame.AsSpan(^2), Crc(frame.AsSpan(1..^2), CrcExtra(Id)!.Value));
        return frame;
    }
}
