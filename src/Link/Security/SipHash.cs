using System.Buffers.Binary;
using System.Numerics;

namespace ChlEdge.Link.Security;

/// <summary>
/// SipHash-2-4 (Aumasson and Bernstein, 2012), a 64-bit authenticator made for short messages. The runtime's HMAC would
/// abort on a board that has no OpenSSL.
/// </summary>
internal struct SipHash
{
    public const int KeyBytes = 16;

    private ulong _v0,
        _v1,
        _v2,
        _v3;

    public static ulong Tag(ReadOnlySpan<byte> key, ReadOnlySpan<byte> message)
    {
        ulong k0 = BinaryPrimitives.ReadUInt64LittleEndian(key);
        ulong k1 = BinaryPrimitives.ReadUInt64LittleEndian(key[8..]);
        var state = new SipHash
        {
            _v0 = k0 ^ 0x736f6d6570736575,
            _v1 = k1 ^ 0x646f72616e646f6d,
            _v2 = k0 ^ 0x6c7967656e657261,
            _v3 = k1 ^ 0x7465646279746573,
        };
        Span<byte> last = [0, 0, 0, 0, 0, 0, 0, (byte)message.Length];
        for (; message.Length >= 8; message = message[8..])
        {
            state.Absorb(BinaryPrimitives.ReadUInt64LittleEndian(message));
        }

        message.CopyTo(last);
        state.Absorb(BinaryPrimitives.ReadUInt64LittleEndian(last));
        state._v2 ^= 0xff;
        state.Mix(rounds: 4);
        return state._v0 ^ state._v1 ^ state._v2 ^ state._v3;
    }

    private void Absorb(ulong word)
    {
        _v3 ^= word;
        Mix(rounds: 2);
        _v0 ^= word;
    }

    private void Mix(int rounds)
    {
        for (int round = 0; round < rounds; round++)
        {
            _v0 = _v0 + _v1;
            _v2 = _v2 + _v3;
            _v1 = BitOperations.RotateLeft(_v1, 13) ^ _v0;
            _v3 = BitOperations.RotateLeft(_v3, 16) ^ _v2;
            _v0 = BitOperations.RotateLeft(_v0, 32) + _v3;
            _v2 = _v2 + _v1;
            _v1 = BitOperations.RotateLeft(_v1, 17) ^ _v2;
            _v3 = BitOperations.RotateLeft(_v3, 21) ^ _v0;
            _v2 = BitOperations.RotateLeft(_v2, 32);
        }
    }
}
