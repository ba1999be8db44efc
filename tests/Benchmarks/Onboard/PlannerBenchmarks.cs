using BenchmarkDotNet.Attributes;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Benchmarks.Onboard;

/// <summary>A route of 432 km and a whole map, on seas of about 2,700 and 24,000 cells.</summary>
[MemoryDiagnoser]
public class PlannerBenchmarks
{
    private Belief _belief;

    [Params(52, 155)]
    public int Side { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var estimator = new Estimator(Priors.Random(Priors.Sea(Side, Side), new Random(1), modes: 16));
        estimator.AssimilateAll(
            Enumerable
                .Range(0, 300)
                .Select(i => new Reading(
                    Priors.Start.AddHours(i),
                    estimator.Belief.Prior.Sea.Centre(7 * i),
                    1 + (0.1 * (i % 3))
                ))
        );
        _belief = estimator.Belief;
    }

    [Benchmark]
    public Plan Route() => Planner.Plan(_belief, new(new(21, 61), _belief.Time!.Value, 432));

    [Benchmark]
    public Estimate[] Map() => _belief.Map(_belief.Time!.Value);
}
