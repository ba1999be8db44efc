using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Simulation;

/// <summary>
/// A random field of unit variance: a sum of plane waves of about one length, whose amplitudes wander.
/// </summary>
internal sealed class Waves
{
    private const int Count = 24;

    private readonly SplitMix _random;
    private readonly double _persistence;
    private readonly Wave[] _waves = new Wave[Count];

    public Waves(SplitMix random, double lengthPixels, double persistence)
    {
        _random = random;
        _persistence = persistence;
        for (int i = 0; i < Count; i++)
        {
            (double north, double east) = double.SinCosPi((i + random.NextDouble()) / Count);
            double number = Math.Tau / lengthPixels * (0.5 + random.NextDouble());
            _waves[i] = new(number * east, number * north, random.NextGaussian(), random.NextGaussian());
        }
    }

    public double At(GridPoint point)
    {
        double sum = 0;
        foreach ((double x, double y, double sine, double cosine) in _waves)
        {
            (double sin, double cos) = Math.SinCos((x * point.X) + (y * point.Y));
            sum += (sine * sin) + (cosine * cos);
        }

        return sum / Math.Sqrt(Count);
    }

    public void Step()
    {
        foreach (ref Wave wave in _waves.AsSpan())
        {
            wave.Sine = Next(wave.Sine);
            wave.Cosine = Next(wave.Cosine);
        }

        double Next(double amplitude) =>
            (_persistence * amplitude) + (Math.Sqrt(1 - (_persistence * _persistence)) * _random.NextGaussian());
    }

    private record struct Wave(double X, double Y, double Sine, double Cosine);
}
