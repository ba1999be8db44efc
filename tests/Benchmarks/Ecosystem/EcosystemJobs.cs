using BenchmarkDotNet.Attributes;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Column.Comparison;
using ChlEdge.Ground.Science.Column.Model;
using ChlEdge.Ground.Science.Regions;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Benchmarks.Ecosystem;

/// <summary>Whole jobs on every core. They last seconds, so each is timed once.</summary>
[IterationCount(1)]
[WarmupCount(0)]
[InvocationCount(1)]
public class EcosystemJobs
{
    private const int Months = 120;
    private const int TrainingMonths = 84;

    private readonly Job _job = Job.Quiet();
    private Archive _oman;

    [GlobalSetup(Target = nameof(RegionsOfOman))]
    public void Read() => _oman = KMeansBenchmarks.Oman.Value;

    /// <summary>Filling, choosing the count, clustering and resampling.</summary>
    [Benchmark]
    public int RegionsOfOman() => RegionStudy.Of(_oman, new(), _job).Map.Count;

    /// <summary>Five columns of 50 members: tuning, EM, two runs of the filter and the smoother. The target is a minute.</summary>
    [Benchmark]
    public int TenYearsOfFiveColumns() =>
        _job.Map("", 5, region =>
            {
                var random = new SplitMix((ulong)region);
                RegionObservation[] months =
                [
                    .. Enumerable
                        .Range(0, Months)
                        .Select(month =>
                        {
                            double usual = -0.6 + (0.2 * region) + (0.3 * double.CosPi((month - 1) / 6.0));
                            return new RegionObservation(
                                month * SeaSeries.DaysPerYear / 12,
                                usual + (0.15 * random.NextGaussian()),
                                1,
                                usual
                            );
                        }),
                ];
                RegionObservation[] heldOut = months[TrainingMonths..];
                return new RegionTrial(
                    new(16 + (2 * region)),
                    months[..TrainingMonths],
                    heldOut,
                    [.. heldOut.Select(seen => seen.Climatology)],
                    [],
                    new ColumnSettings(),
                    default
                );
            })
            .Sum(trial => trial.Fit.Learnt.LogLikelihoods.Count);
}
