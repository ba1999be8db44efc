namespace ChlEdge.Numerics.Kernels;

/// <summary>
/// The SplitMix64 generator. Unlike <see cref="Random"/>, its sequence is fixed for good, so a seed gives the
/// same decisions on the board and on the ground.
/// </summary>
internal sealed class SplitMix(ulong seed)
{
    private ulong _state = seed;

    public ulong NextBits()
    {
        ulong z = _state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>Uniform from 0 to count - 1.</summary>
    public int Next(int count) => (int)(((NextBits() >> 32) * (ulong)count) >> 32);

    /// <summary>Uniform between 0 and 1, both excluded.</summary>
    public double NextDouble() => ((NextBits() >> 12) + 0.5) / (1L << 52);

    /// <summary>Standard normal.</summary>
    public double NextGaussian() => Math.Sqrt(-2 * Math.Log(NextDouble())) * Math.Cos(Math.Tau * NextDouble());
}
