using BenchmarkDotNet.Attributes;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Benchmarks.Onboard;

/// <summary>The board's work on a pack of daily images, with 16 views and 2,700 cells.</summary>
[MemoryDiagnoser]
public class DailySeaBenchmarks
{
    private const int Readings = 300;

    private readonly Prior _prior = Priors.Daily(Priors.Sea(52, 52), new Random(1), views: 16);
    private Belief _belief;

    [GlobalSetup]
    public void Setup() => _belief = ViewsAndReadings();

    [Benchmark]
    public Belief ViewsAndReadings()
    {
        var estimator = new Estimator(_prior);
        estimator.AssimilateAll(
            Enumerable
                .Range(0, Readings)
                .Select(i => new Reading(Priors.Start.AddHours(i), _prior.Sea.Centre(7 * i), 1 + (0.1 * (i % 3))))
        );
        return estimator.Belief;
    }

    [Benchmark]
    public Plan Route() => Planner.Plan(_belief, new(new(21, 61), _belief.Time!.Value, 432));

    [Benchmark]
    public Estimate[] Map() => _belief.Map(_belief.Time!.Value);
}
