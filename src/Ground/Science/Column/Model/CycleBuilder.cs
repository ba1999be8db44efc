using ChlEdge.Ground.Science.Column.Assimilation;

namespace ChlEdge.Ground.Science.Column.Model;

/// <summary>A measurement of chlorophyll, in mg/m3, within one region.</summary>
internal readonly record struct Sounding(double Day, double DepthM, double Chl);

/// <summary>Turns what was measured in a region into the filter's cycles.</summary>
internal static class CycleBuilder
{
    public const int Satellite = 0;
    public const int Profile = 1;
    public const int Statistical = 2;
    public const int Instruments = 3;

    /// <summary>What a satellite sees: chlorophyll in the top layer, which is always within the mixed layer.</summary>
    public const int Surface = (int)Pool.Chlorophyll * Layers.Count;

    /// <summary>An image that shows less of a region says too little about its mean.</summary>
    public const double LeastCoverage = 0.1;

    // The smoother keeps a quarter of a megabyte for each cycle.
    private const int MostProfileCycles = 600;

    // The model's error is added once a cycle, which is only right for cycles shorter than its memory.
    private const double LongestGapDays = 35;

    /// <summary>An image's mean of log10 chlorophyll, whose error variance grows as clouds hide the region.</summary>
    public static Cycle Image(double day, double log10, double coverage) =>
        new(
            day,
            coverage >= LeastCoverage
                ? [new(Surface, WaterColumn.ToState(double.Exp10(log10)), Satellite, 1 / coverage)]
                : []
        );

    /// <summary>A statistical forecast of log10 chlorophyll, as if it had been measured.</summary>
    public static Cycle Pseudo(double day, double log10, double variance) =>
        new(day, [new(Surface, WaterColumn.ToState(double.Exp10(log10)), Statistical, variance)]);

    /// <summary>
    /// The median in each layer for each day, or run of days in a long record. A dive's thousands of readings share one
    /// sensor and one patch of water, so they count as one. A cycle stands at its last reading, so that none is used early.
    /// </summary>
    public static IEnumerable<Cycle> Profiles(IReadOnlyList<Sounding> soundings)
    {
        double runDays = Math.Ceiling(
            soundings.DistinctBy(sounding => Math.Floor(sounding.Day)).Count() / (double)MostProfileCycles
        );
        return soundings
            .GroupBy(sounding => Math.Floor(sounding.Day / runDays))
            .Select(run => new Cycle(
                run.Max(sounding => sounding.Day),
                [
                    .. run.GroupBy(sounding => Layers.At(sounding.DepthM), sounding => sounding.Chl)
                        .OrderBy(layer => layer.Key)
                        .Select(Median),
                ]
            ));

        static Observation Median(IGrouping<int, double> layer) =>
            new(
                Pool.Chlorophyll.In(layer.Key),
                WaterColumn.ToState(MathNet.Numerics.Statistics.Statistics.Median(layer)),
                Profile
            );
    }

    /// <summary>In order of time, with empty cycles across long gaps. Those that share a time keep their order.</summary>
    public static Cycle[] Join(params IEnumerable<Cycle>[] sources)
    {
        List<Cycle> cycles = [];
        foreach (Cycle cycle in sources.SelectMany(source => source).OrderBy(cycle => cycle.Day))
        {
            double last = cycles.Count > 0 ? cycles[^1].Day : cycle.Day;
            int parts = Math.Max(1, (int)Math.Ceiling((cycle.Day - last) / LongestGapDays));
            cycles.AddRange(
                Enumerable
                    .Range(1, parts - 1)
                    .Select(part => new Cycle(double.Lerp(last, cycle.Day, (double)part / parts), []))
            );
            cycles.Add(cycle);
        }

        return [.. cycles];
    }
}
