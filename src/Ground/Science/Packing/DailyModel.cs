using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Science.Packing;

/// <summary>How a sea varies from day to day. It changes slowly, so one fit serves the packs of many days.</summary>
/// <param name="Sea">The cells.</param>
/// <param name="Scales">The usual field and the layers, whose variances add up to 1.</param>
/// <param name="Residual">
/// The standard deviation of both layers together, and the one pace and range closest to them.
/// </param>
internal sealed record DailyModel(Sea Sea, TimeScales Scales, Residual Residual)
{
    /// <summary>That of a prior, if it was made from daily images.</summary>
    public static DailyModel? Of(Prior prior) =>
        prior.TimeScales is { IsFromDailyImages: true } scales ? new(prior.Sea, scales, prior.Residual) : null;
}
