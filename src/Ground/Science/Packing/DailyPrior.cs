using System.Numerics.Tensors;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Science.Packing;

/// <summary>Makes a prior from daily images: their kriged forecast, and where they saw the sea.</summary>
internal static class DailyPrior
{
    // Views go back this far. By then a slow layer has changed much, and the sensor's gain has long been learnt.
    private const double ViewDays = 16;

    // A block counts as seen when this share of its cells was.
    private const double ClearShare = 0.4;

    // Each gap between outlooks is this much longer than the last, since the forecast changes ever more slowly.
    private const double GapGrowth = 1.8;
    private const double LongestGapDays = 30;
    private const int EarlyOutlooks = 3;

    /// <param name="background">The images, and what they depart from.</param>
    /// <param name="model">How they vary.</param>
    /// <param name="period">The days that the prior is for.</param>
    /// <param name="cancel">Ends the work early.</param>
    public static Prior Build(Background background, DailyModel model, PackPeriod period, CancellationToken cancel)
    {
        SeaSeries anomalies = background.Anomalies;
        SatelliteView[] views = Views(anomalies, period);
        double[] outlookDays = [.. OutlookDays(period, model.Scales.Fast.DecayDays), .. period.FadeDays];
        double[] days = [.. views.Select(view => SeaSeries.DaysOf(view.Time)), .. outlookDays];
        Dense<float> kriged = ImageKriging.Anomalies(anomalies, model, days, cancel);
        double variance = TensorPrimitives.SumOfSquares(model.Residual.SdLog10.Span) / model.Sea.Cells;
        Outlook[] outlooks =
        [
            .. outlookDays.Select(
                (day, i) => new Outlook(period.TimeOf(day), Field(views.Length + i), background.SpreadAt(day, variance))
            ),
            new(period.SeasonLost, Plausible.Clamp(background.YearlyMean()), background.YearlySpread(variance)),
        ];
        IEnumerable<SatelliteView> withFields = views.Select((view, i) => view with { Log10 = Field(i) });
        return new(model.Sea, period.From, period.Until, outlooks, [], model.Residual, null, model.Scales, withFields);

        float[] Field(int row)
        {
            float[] field = background.At(days[row]);
            TensorPrimitives.Add(field, kriged[row], field);
            return Plausible.Clamp(field);
        }
    }

    /// <summary>From the start of the period to its end, closely at first.</summary>
    private static List<double> OutlookDays(PackPeriod period, double fastDecayDays)
    {
        int most = Pack.MaxOutlooks - period.FadeDays.Length - 1;
        List<double> days = [period.StartDay];
        for (double gap = fastDecayDays / 2; days[^1] < period.EndDay; gap = Math.Min(LongestGapDays, gap * GapGrowth))
        {
            double left = period.EndDay - days[^1];

            // A long period has too few outlooks for that, and spreads them evenly after the first days.
            double evenGap = left / (most - days.Count);
            double step = days.Count > EarlyOutlooks ? Math.Max(gap, evenGap) : gap;
            days.Add(1.2 * step >= left ? period.EndDay : days[^1] + step);
        }

        return days;
    }

    /// <summary>The recent images that saw a block, as yet without their fields.</summary>
    private static SatelliteView[] Views(SeaSeries anomalies, PackPeriod period)
    {
        List<List<int>> blocks = ViewBlocks.Of(anomalies.Sea);
        DateTimeOffset latest = period.From.AddSeconds(-1);
        return
        [
            .. Enumerable
                .Range(0, anomalies.Count)
                .Where(image => anomalies.Days[image] > period.StartDay - ViewDays)
                .Select(image => new SatelliteView(
                    TimeOf(image),
                    [.. blocks.Select(block => IsClear(image, block))],
                    default
                ))
                .Where(view => view.IsClear.Contains(true))
                .DistinctBy(view => view.Time),
        ];

        // An image labelled by its date holds at noon, which may be after the start of a pack made that morning.
        DateTimeOffset TimeOf(int image) => new[] { period.TimeOf(anomalies.Days[image]), latest }.Min();

        bool IsClear(int image, List<int> block) =>
            block.Count(cell => !float.IsNaN(anomalies.Values[image, cell])) >= ClearShare * block.Count;
    }
}
