using BenchmarkDotNet.Attributes;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Benchmarks.Onboard;

/// <summary>The time and memory of one reading, early and late in a mission. Nearly every reading is in a new cell, which is the dearest case.</summary>
[MemoryDiagnoser]
public class EstimatorBenchmarks
{
    private readonly SplitMix _random = new(1);
    private Estimator _estimator;
    private DateTimeOffset _time = Priors.Start;

    [Params(1000, 1_000_000)]
    public int ReadingsBefore { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        _estimator = new(Priors.Random(Priors.Sea(50, 55), new Random(1), modes: 16));
        for (int i = 0; i < ReadingsBefore; i++)
        {
            Reading();
        }

        Patches cells = Patches.OfCells(_estimator.Belief.Prior, [.. Enumerable.Range(0, 1000)]);
        bool positive =
            Cholesky.TryFactor(_estimator.Belief.CovarianceWithReadings(cells, areReadings: false, cells, _time))
            is not null;
        Console.WriteLine(
            $"// After {ReadingsBefore} readings the state is {_estimator.Save().Length} bytes, and its covariance is {(positive ? "" : "NOT ")}positive definite."
        );
    }

    [Benchmark]
    public Outcome Reading()
    {
        Sea sea = _estimator.Belief.Prior.Sea;
        int cell = _random.Next(sea.Cells);
        _time = _time.AddSeconds(30);
        return _estimator.Assimilate(
            new(
                _time,
                sea.Centre(cell),
                double.Exp10(_estimator.Belief.ExpectedAt(_time).Log10(cell) + (0.05 * _random.NextGaussian()))
            )
        );
    }
}
