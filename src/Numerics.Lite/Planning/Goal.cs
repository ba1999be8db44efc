using System.Numerics.Tensors;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Planning;

/// <summary>What a survey is for. Each goal is a weight on the variance that the planner removes.</summary>
public sealed class Goal
{
    private readonly Region? _region;
    private readonly double _regionWeight;
    private readonly double? _thresholdLog10;

    private Goal(Region? region = null, double regionWeight = 1, double? thresholdLog10 = null)
    {
        _region = region;
        _regionWeight = regionWeight;
        _thresholdLog10 = thresholdLog10;
    }

    internal Goal(GoalTerms terms)
        : this(terms.Region, terms.RegionWeight, terms.ThresholdLog10) { }

    /// <summary>The best map of the whole sea.</summary>
    public static Goal WholeMap { get; } = new();

    /// <summary>
    /// A map in which a cell inside a region counts for as much as <paramref name="weight"/> cells outside it.
    /// </summary>
    public static Goal RegionOfInterest(Region region, double weight = 20) =>
        weight is > 0 and <= 1e6
            ? new(region, weight)
            : throw new ArgumentOutOfRangeException(
                nameof(weight),
                "A region's weight is above 0 and at most a million."
            );

    /// <summary>Knowing where chlorophyll is above a threshold in mg/m3.</summary>
    public static Goal Bloom(double thresholdChl) =>
        thresholdChl > 0 && double.IsFinite(thresholdChl)
            ? new(thresholdLog10: Math.Log10(thresholdChl))
            : throw new ArgumentOutOfRangeException(nameof(thresholdChl), "A bloom threshold is above 0.");

    internal GoalTerms Terms => new(_region, _regionWeight, _thresholdLog10);

    /// <summary>
    /// The weight of each target, which is a group of cells, scaled so that the weighted variances add up to 1.
    /// </summary>
    internal double[] Weights(Belief belief, List<List<int>> groups, Patches targets, DateTimeOffset time)
    {
        var departures = new Estimate[targets.Count];
        belief.Departures(targets, time, departures);
        Expectation expected = belief.ExpectedAt(time);
        double[] weights = new double[targets.Count];
        double total = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            List<int> cells = groups[i];
            Estimate estimate = departures[i] with { Log10 = departures[i].Log10 + cells.Average(expected.Log10) };
            weights[i] = ValueWeight(estimate) * cells.Sum(cell => PlaceWeight(belief.Prior.Sea, cell));
            total += weights[i] * estimate.SdLog10 * estimate.SdLog10;
        }

        TensorPrimitives.Divide(weights, total, weights);
        return weights;
    }

    internal double PlaceWeight(Sea sea, int cell) =>
        _region is not null && _region.Contains(sea.Centre(cell)) ? _regionWeight : 1;

    /// <summary>
    /// For a bloom, the belief's density at the threshold: variance matters where it could put a place on the wrong
    /// side. The floor keeps a vehicle mapping when no place is in doubt.
    /// </summary>
    internal double ValueWeight(Estimate estimate) =>
        _thresholdLog10 is { } threshold
            ? 1e-3 + (Math.Exp(-Math.Pow((threshold - estimate.Log10) / estimate.SdLog10, 2) / 2) / estimate.SdLog10)
            : 1;
}

/// <summary>A goal as plain values, for storing.</summary>
internal sealed record GoalTerms(Region? Region, double RegionWeight, double? ThresholdLog10);
