namespace ChlEdge.Link.Packs;

/// <summary>One end of a binary arithmetic code. Code written against it once both packs and unpacks, so the two cannot disagree.</summary>
internal interface IBitCoder
{
    /// <summary>Writes the bit and returns it, or ignores it and returns the bit read.</summary>
    bool Code(ref Odds odds, bool bit);
}

/// <summary>A running estimate of how often a bit is zero. It learns fast at first, since a pack is short.</summary>
internal struct Odds
{
    private const int Memory = 120;

    private ushort _zeros;
    private ushort _ones;

    /// <summary>The part of a range that stands for zero.</summary>
    public readonly uint Split(uint range) =>
        (uint)((ulong)range * (uint)((2 * _zeros) + 1) / (uint)(2 * (_zeros + _ones + 1)));

    public void Learn(bool bit)
    {
        (bit ? ref _ones : ref _zeros)++;
        if (Math.Min(_zeros, _ones) > Memory || Math.Max(_zeros, _ones) > 16 * Memory)
        {
            _zeros = (ushort)(_zeros / 2);
            _ones = (ushort)(_ones / 2);
        }
    }
}

internal sealed class BitEncoder : IBitCoder
{
    private readonly List<byte> _bytes = [];
    private uint _low;
    private uint _range = uint.MaxValue;

    public bool Code(ref Odds odds, bool bit)
    {
        uint split = odds.Split(_range);
        Raise(bit ? split : 0);
        for (_range = bit ? _range - split : split; _range < 1 << 24; _range <<= 8, _low <<= 8)
        {
            _bytes.Add((byte)(_low >> 24));
        }

        odds.Learn(bit);
        return bit;
    }

    /// <summary>Ends the code with one byte: the decoder supplies zeros for the rest.</summary>
    public byte[] Finish()
    {
        Raise((1 << 24) - 1);
        return [.. _bytes, (byte)(_low >> 24)];
    }

    private void Raise(uint amount)
    {
        _low += amount;
        bool carry = _low < amount;
        for (int i = _bytes.Count - 1; carry; i--)
        {
            carry = ++_bytes[i] == 0;
        }
    }
}

internal sealed class BitDecoder : IBitCoder
{
    private readonly byte[] _bytes;
    private int _next;
    private uint _offset;
    private uint _range = uint.MaxValue;

    public BitDecoder(byte[] bytes)
    {
        _bytes = bytes;
        while (_next < sizeof(uint))
        {
            Pull();
        }
    }

    public bool Code(ref Odds odds, bool bit)
    {
        uint split = odds.Split(_range);
        bit = _offset >= split;
        _offset -= bit ? split : 0;
        for (_range = bit ? _range - split : split; _range < 1 << 24; _range <<= 8)
        {
            Pull();
        }

        odds.Learn(bit);
        return bit;
    }

    private void Pull()
    {
        if (_next >= _bytes.Length + sizeof(uint))
        {
            throw new EndOfStreamException();
        }

        _offset = (_offset << 8) | (_next < _bytes.Length ? _bytes[_next] : 0u);
        _next++;
    }
}
