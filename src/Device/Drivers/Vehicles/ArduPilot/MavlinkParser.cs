using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace ChlEdge.Device.Drivers.Vehicles.ArduPilot;

/// <summary>
/// Finds MAVLink 2 frames in a stream. A frame is looked for at every byte, even inside another, so neither noise that
/// looks like a header nor a frame that lost its end can swallow or delay a good one. Signatures are not checked.
/// </summary>
internal sealed class MavlinkParser
{
    private const int Signed = 1;
    private const int LongestFrame = MavlinkFrame.HeaderBytes + byte.MaxValue + sizeof(ushort);
    private const int LongestPayloadRead = 64;

    private readonly List<byte> _latest = [];

    /// <summary>The frames that these bytes complete.</summary>
    public List<MavlinkFrame> Parse(ReadOnlySpan<byte> bytes)
    {
        _latest.AddRange(bytes);
        List<MavlinkFrame> frames = [];
        for (
            ReadOnlySpan<byte> rest = CollectionsMarshal.AsSpan(_latest);
            rest.Length >= MavlinkFrame.HeaderBytes;
            rest = rest[1..]
        )
        {
            var header = Header.Read(rest);
            int end = MavlinkFrame.HeaderBytes + header.PayloadBytes;
            int bytesAfter = rest.Length - end - sizeof(ushort);
            bool isNewlyWhole = bytesAfter >= 0 && bytesAfter < bytes.Length;
            if (
                header is { Start: MavlinkFrame.Start, IncompatibleFlags: <= Signed }
                && isNewlyWhole
                && MavlinkFrame.CrcExtra(header.Id) is { } extra
                && BinaryPrimitives.ReadUInt16LittleEndian(rest[end..]) == MavlinkFrame.Crc(rest[1..end], extra)
            )
            {
                byte[] payload = new byte[Math.Max(LongestPayloadRead, (int)header.PayloadBytes)];
                rest[MavlinkFrame.HeaderBytes..end].CopyTo(payload);
                frames.Add(new(header.System, header.Component, header.Id, payload));
            }
        }

        _latest.RemoveRange(0, Math.Max(0, _latest.Count - LongestFrame));
        return frames;
    }

    private readonly record struct Header(
        byte Start,
        byte PayloadBytes,
        byte IncompatibleFlags,
        byte System,
        byte Component,
        MavlinkId Id
    )
    {
        public static Header Read(ReadOnlySpan<byte> bytes) =>
            bytes
                is [
                    var start,
                    var length,
                    var flags,
                    _,
                    _,
                    var system,
                    var component,
                    var low,
                    var middle,
                    var high,
                    ..,
                ]
                ? new(start, length, flags, system, component, (MavlinkId)(low | (middle << 8) | (high << 16)))
                : default;
    }
}
