using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace ChlEdge.Device.Vehicles.ArduPilot;

/// <summary>
/// Finds MAVLink 2 frames in a stream. Until a checksum has passed, a length proves nothing, so the search goes on from
/// the next byte: noise that looks like a header cannot swallow a good frame.
/// </summary>
internal sealed class MavlinkParser
{
    private const int Signed = 1;
    private const int SignatureBytes = 13;
    private const int LongestPayloadRead = 64;

    private readonly List<byte> _pending = [];

    public List<MavlinkFrame> Parse(ReadOnlySpan<byte> bytes)
    {
        _pending.AddRange(bytes);
        ReadOnlySpan<byte> rest = CollectionsMarshal.AsSpan(_pending);
        List<MavlinkFrame> frames = [];
        while (true)
        {
            rest = rest.IndexOf(MavlinkFrame.Start) is >= 0 and int start ? rest[start..] : [];
            if (rest.Length < MavlinkFrame.HeaderBytes)
            {
                break;
            }

            var id = (MavlinkId)(rest[7] | (rest[8] << 8) | (rest[9] << 16));
            if (rest[2] > Signed || MavlinkFrame.CrcExtra(id) is not { } extra)
            {
                rest = rest[1..];
                continue;
            }

            int end = MavlinkFrame.HeaderBytes + rest[1], whole = end + 2 + (rest[2] * SignatureBytes);
            if (rest.Length < whole)
            {
                break;
            }

            bool sound = BinaryPrimitives.ReadUInt16LittleEndian(rest[end..]) == MavlinkFrame.Crc(rest[1..end], extra);
            if (sound)
            {
                byte[] payload = new byte[Math.Max(LongestPayloadRead, (int)rest[1])];
                rest[MavlinkFrame.HeaderBytes..end].CopyTo(payload);
                frames.Add(new(rest[5], rest[6], id, payload));
            }

            rest = rest[(sound ? whole : 1)..];
        }

        _pending.RemoveRange(0, _pending.Count - rest.Length);
        return frames;
    }
}
