namespace ChlEdge.Numerics.Model;

/// <summary>One size of patch. Two cells correlate by Share * exp(-distance / RangeKm).</summary>
/// <param name="Share">Its share of its layer's variance.</param>
/// <param name="RangeKm">The distance in which its correlation falls by a factor e.</param>
/// <param name="KmPerLog10">
/// How far apart a difference in usual chlorophyll makes two cells. Water moves along fronts and shelves far more
/// than across them, and the usual field shows where those lie.
/// </param>
internal readonly record struct PatchSize(double Share, double RangeKm, double KmPerLog10 = 0);

/// <summary>The part of the residual that changes at one pace.</summary>
/// <param name="Variance">Its variance, as a multiple of the residual's in the same cell.</param>
/// <param name="DecayDays">The time in which its correlation falls by a factor e.</param>
/// <param name="Sizes">
/// Its patches. What their shares leave of 1 is a nugget, which no two cells have in common.
/// </param>
internal sealed record ResidualLayer(double Variance, double DecayDays, IReadOnlyList<PatchSize> Sizes)
{
    public const int MostSizes = 4;

    public bool IsPlausible =>
        Variance is > 0 and <= 100
        && DecayDays is > 0 and <= 1e6
        && Sizes.Count is > 0 and <= MostSizes
        && Sizes.All(size => size is { Share: >= 0, RangeKm: > 0 and <= 1e5, KmPerLog10: >= 0 and <= 1e6 })
        && Sizes.Sum(size => size.Share) <= 1;

    /// <summary>A residual that has one pace and one size of patch.</summary>
    public static ResidualLayer Of(Residual residual) =>
        new(1, residual.DecayDays, [new(1 - residual.Nugget, residual.RangeKm)]);
}

/// <summary>The residual as a fast layer on top of a slow one.</summary>
/// <param name="Fast">What comes and goes in days or less.</param>
/// <param name="Slow">What lasts.</param>
/// <param name="UsualLog10">Each cell's usual value. It is empty in a prior made from composites.</param>
internal sealed record TimeScales(ResidualLayer Fast, ResidualLayer Slow, ReadOnlyMemory<float> UsualLog10)
{
    /// <summary>Whether the images behind the prior show the fast layer, which a composite averages away.</summary>
    public bool IsFromDailyImages => !UsualLog10.IsEmpty;

    /// <summary>That of both layers, as a multiple of the residual's.</summary>
    public double Variance => Fast.Variance + Slow.Variance;
}
