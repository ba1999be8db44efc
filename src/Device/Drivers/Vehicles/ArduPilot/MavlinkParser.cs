using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace ChlEdge.Device.Drivers.Vehicles.ArduPilot;

/// <summary>
/// Finds MAVLink 2 frames in a stream. A frame is looked for at every byte, even inside another, so neither noise that looks
/// like a header nor a frame that lost its end can swallow or delay a good one. Signatures are not checked.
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
            int end = MavlinkFrame.HeaderBytes + rest[1],
                bytesAfter = rest.Length - end - sizeof(ushort);
            var id = (MavlinkId)(rest[7] | (rest[8] << 8) | (rest[9] << 16));
            if (
                rest is [MavlinkFrame.Start, _, <= Signed, ..]
                && bytesAfter >= 0
                && bytesAfter < bytes.Length
                && MavlinkFrame.CrcExtra(id) is { } extra
                && BinaryPrimitives.ReadUInt16LittleEndian(rest[end..]) == MavlinkFrame.Crc(rest[1..end], extra)
            )
            {
                byte[] payload = new byte[Math.Max(LongestPayloadRead, (int)rest[1])];
                rest[MavlinkFrame.HeaderBytes..end].CopyTo(payload);
                frames.Add(new(rest[5], rest[6], id, payload));
            }
        }

        _latest.RemoveRange(0, Math.Max(0, _latest.Count - LongestFrame));
        return frames;
    }
}
