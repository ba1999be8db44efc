using ChlEdge.Ground.Science.Column.Assimilation;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Column.Model;

/// <summary>What a user can choose about the columns.</summary>
internal sealed record ColumnSettings
{
    public int Members { get; init; } = 50;

    /// <summary>See <see cref="StaticCovariance.Weight"/>.</summary>
    public double StaticWeight { get; init; } = 0.1;

    public int EmRounds { get; init; } = 15;

    public double StepHours { get; init; } = WaterColumn.DefaultStepHours;

    public ulong Seed { get; init; } = 1;
}

/// <summary>One region's column and its filter, with everything learnt from the training years.</summary>
/// <param name="Column">The tuned model.</param>
/// <param name="Filter">The filter that runs it.</param>
/// <param name="Learnt">Its errors.</param>
internal sealed record ColumnFit(WaterColumn Column, HybridSeik Filter, ExpectationMaximisation Learnt)
{
    // Far less than the 2 that would mark one model as better than another.
    private const double LikelihoodTolerance = 0.1;

    public static ColumnFit Of(
        WaterColumn column,
        IReadOnlyList<Cycle> training,
        ColumnSettings settings,
        CancellationToken cancel = default
    )
    {
        (ErrorModel guess, Dense<double> climate) = ColumnErrors.For(column, training[0].Day);
        var filter = new HybridSeik(column, settings.Members, new(climate, settings.StaticWeight), settings.Seed);
        return new(
            column,
            filter,
            ExpectationMaximisation.Fit(filter, training, guess, settings.EmRounds, LikelihoodTolerance, cancel)
        );
    }

    /// <summary>Filters through cycles that begin when the training did.</summary>
    public IEnumerable<Filtered> Run(IEnumerable<Cycle> cycles, CancellationToken cancel = default) =>
        Filter.Run(cycles, Learnt.Errors, cancel);
}
