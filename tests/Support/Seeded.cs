using CsCheck;

namespace ChlEdge.Tests.Support;

/// <summary>Property tests that try the same cases on every run, and name the seed of one that fails.</summary>
internal static class Seeded
{
    public static void Check(int cases, Action<Random> property) =>
        Check(Gen.Int, cases, seed => property(new Random(seed)));

    public static void Check<T>(Gen<T> generator, int cases, Action<T> property)
    {
        for (uint seed = 1; seed <= cases; seed++)
        {
            generator.Sample(property, seed: new PCG(seed, seed).ToString(), iter: 1, threads: 1);
        }
    }

    public static double Between(this Random random, double low, double high) =>
        double.Lerp(low, high, random.NextDouble());

    public static double Gaussian(this Random random) => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);
}
