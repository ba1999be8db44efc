using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Estimation;

/// <summary>Which layers a belief carries, and how many anchors each may have.</summary>
internal static class AnchorLayout
{
    private const int MostEventPlaces = 16;

    // An event reaches no further than this many pixels, however large the sea's usual patches are.
    private const double MostEventPixels = 6;

    /// <summary>
    /// The fast layer, the events and the slow layer, in the order of their states; or one layer for all three.
    /// </summary>
    public static Anchors[] For(Prior prior, EstimatorSettings settings, int firstState)
    {
        int places = Math.Min(settings.Places, prior.Sea.Cells);

        // A composite that stands still has no fast layer, since it is the mean of many days.
        if (prior.TimeScales is not { } scales || (settings.Frozen && !scales.IsFromDailyImages))
        {
            return [new(prior, ResidualLayer.Of(prior.Residual), firstState, places)];
        }

        // The fast layer soon forgets a place, so it needs fewer.
        var fast = new Anchors(prior, scales.Fast, firstState, Math.Min(places, Math.Max(2, settings.Places / 2)));
        var events = new Anchors(
            prior,
            Events(prior, scales.Slow),
            firstState + fast.Capacity,
            Math.Min(places, MostEventPlaces)
        );
        return [fast, events, new(prior, scales.Slow, events.FirstState + events.Capacity, places)];
    }

    /// <summary>
    /// Most of the slow layer may be as wide as the sea, so a bloom that it carried would raise the whole map.
    /// </summary>
    private static ResidualLayer Events(Prior prior, ResidualLayer slow)
    {
        double rangeKm = Math.Min(slow.Sizes.Min(size => size.RangeKm), MostEventPixels * prior.Sea.Grid.PixelKm);
        return new(Variance: 0, slow.DecayDays, [new(0.98, rangeKm)]);
    }
}
