using System.Numerics.Tensors;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Covariance;
using ChlEdge.Ground.Science.Forecasting;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Science.Packing;

/// <summary>
/// Makes a prior from monthly or 8-day images: their forecast, with modes and a residual fitted to its errors.
/// </summary>
internal static class CompositePrior
{
    // The expected field is linear between outlooks, which is fair for about a month.
    private const double OutlookDays = 30;

    // Beyond this many steps, the last forecast just fades.
    private const int MostSteps = 60;

    // What a composite is taken to have averaged away, when no daily images show it.
    public const double AssumedFastDays = 3;
    private const double AssumedFastShare = 0.3;

    /// <param name="archive">The composites.</param>
    /// <param name="daily">What daily images of an earlier time say of the same sea, if there are any.</param>
    /// <param name="period">The days that the prior is for.</param>
    /// <param name="job">Takes the forecast's notes.</param>
    public static Prior Build(Archive archive, DailyModel? daily, PackPeriod period, Job job)
    {
        var series = SeaSeries.From(archive);
        double start = period.StartDay;
        double end = period.EndDay;
        double middle = start + (Math.Min(period.Days, OutlookDays) / 2);
        int steps = Math.Clamp(
            (int)Math.Ceiling(period.Days / OutlookDays),
            2,
            Pack.MaxOutlooks - period.FadeDays.Length - 2
        );

        var settings = new ForecastSettings
        {
            Steps = (int)Math.Clamp(Math.Ceiling(Lead(period.FadeDays[^1])), 1, MostSteps),
            Sea = series.Sea,
        };
        ForecastResult forecast = Forecaster.Run(archive, settings, job);
        SeasonalCycle cycle = forecast.Latest.Cycle;
        var errors = new SeasonalSpread(forecast.Latest.Errors(forecast.Weights, forecast.Spread.Kept(Lead(middle))));
        var unforecast = new SeasonalSpread(forecast.Latest.History.Anomalies);
        var covariance = SurveyCovariance.For(
            new SeriesCovariance(errors.Standardised()),
            (start + end) / 2,
            job.Cancel
        );
        var persistence = AnomalyPersistence.Of(
            series.Sea,
            covariance.Modes,
            forecast.Latest.Correlation,
            series.StepDays
        );

        float largestAnomaly = Largest(forecast.Latest.History.Anomalies.Values);
        double lostSpread = Math.Sqrt((unforecast.Variance + cycle.Variance()) / errors.Variance);
        Outlook[] outlooks =
        [
            .. Enumerable.Range(0, steps + 1).Select(step => At(start + (period.Days * step / steps))),
            .. period.FadeDays.Select(At),
            new(
                period.SeasonLost,
                Plausible.Clamp(cycle.Mean.ToArray()),
                Math.Clamp(lostSpread, errors.At(middle), 100)
            ),
        ];
        Mode[] modes =
        [
            .. persistence.ModeDays.Select(
                (decay, mode) => new Mode(Plausible.Clamp(covariance.Modes[mode].ToArray()), decay)
            ),
        ];
        float[] sd = Array.ConvertAll(covariance.ResidualSd, value =>
            Math.Clamp(value, Plausible.LeastSdLog10, Plausible.MostSdLog10)
        );
        var residual = new Residual(sd, covariance.Kernel.RangeKm, persistence.ResidualDays, covariance.Kernel.Nugget);
        var scales = new TimeScales(FastLayer(modes, residual, daily), ResidualLayer.Of(residual), default);
        return new(series.Sea, period.From, period.Until, outlooks, modes, residual, null, scales, []);

        double Lead(double day) => (day - series.Days[^1]) / series.StepDays;

        Outlook At(double day)
        {
            // As the forecast is forgotten, its error grows to the whole anomaly. An expired prior never claims to know
            // more.
            double growth = Math.Max(1, forecast.Spread.Growth(Lead(day)) / forecast.Spread.Growth(Lead(middle)));
            double spread = (day > end ? Math.Max(errors.At(day), errors.At(end)) : errors.At(day)) * growth;
            return new(
                period.TimeOf(day),
                WithinExperience(forecast.Beyond(day), cycle.At(day), largestAnomaly),
                Math.Min(100, spread)
            );
        }
    }

    /// <summary>
    /// A model fitted one step ahead can grow without bound when it is fed its own forecasts for many steps, so no
    /// forecast may leave the seasonal cycle by more than the sea ever has.
    /// </summary>
    private static float[] WithinExperience(float[] forecast, float[] usual, float largestAnomaly)
    {
        for (int cell = 0; cell < forecast.Length; cell++)
        {
            float anomaly = forecast[cell] - usual[cell];
            forecast[cell] = Math.Abs(anomaly) <= largestAnomaly ? forecast[cell] : usual[cell];
        }

        return Plausible.Clamp(forecast);
    }

    private static float Largest(Dense<float> anomalies)
    {
        float largest = 0;
        foreach (float anomaly in anomalies.Span)
        {
            // A gap is NaN, and compares as false.
            largest = Math.Abs(anomaly) > largest ? Math.Abs(anomaly) : largest;
        }

        return largest;
    }

    private static ResidualLayer FastLayer(Mode[] modes, Residual residual, DailyModel? daily)
    {
        double residualVariance = MeanSquare(residual.SdLog10);
        if (daily is null)
        {
            double variance = residualVariance + modes.Sum(mode => MeanSquare(mode.Log10));
            return ResidualLayer.Of(residual) with
            {
                Variance = Math.Min(100, AssumedFastShare * variance / residualVariance),
                DecayDays = AssumedFastDays,
            };
        }

        ResidualLayer measured = daily.Scales.Fast;
        double share = measured.Variance * MeanSquare(daily.Residual.SdLog10) / residualVariance;
        return new(
            Math.Min(100, share),
            measured.DecayDays,
            [.. measured.Sizes.Select(size => size with { KmPerLog10 = 0 })]
        );
    }

    private static double MeanSquare(ReadOnlyMemory<float> field) =>
        Math.Max(1e-18, TensorPrimitives.SumOfSquares(field.Span) / field.Length);
}
