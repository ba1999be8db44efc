using System.Numerics.Tensors;
using ChlEdge.Ground.Science.Series;

namespace ChlEdge.Ground.Science.Packing;

/// <summary>
/// What the fast and slow layers are departures from: the mean of the recent weeks, moved on by the seasons.
/// </summary>
internal sealed class Background
{
    // Where the seasons are unknown, the variance is taken to double in this time, and in the end to be this much more.
    private const double UnknownSeasonDays = 120;
    private const double MostUnknownVariance = 3;

    private readonly Seasons? _seasons;
    private readonly double _lastDay;

    // The recent mean, less the cycle if there is one.
    private readonly float[] _level;

    /// <param name="recent">The daily images.</param>
    /// <param name="seasons">The seasons, if they are known.</param>
    public Background(SeaSeries recent, Seasons? seasons)
    {
        _seasons = seasons;
        _lastDay = recent.Days[^1];
        SeaSeries unseasonal = seasons?.Cycle.Anomalies(recent) ?? recent;
        _level = UsualField.Of(unseasonal);
        Usual = seasons is null ? _level : UsualField.Of(recent);
        Anomalies = unseasonal with { Values = unseasonal.Values.Clone() };
        for (int image = 0; image < recent.Count; image++)
        {
            TensorPrimitives.Subtract(Anomalies.Values[image], _level, Anomalies.Values[image]);
        }
    }

    /// <summary>The mean of the daily images.</summary>
    public float[] Usual { get; }

    /// <summary>Their departures from the background.</summary>
    public SeaSeries Anomalies { get; }

    /// <summary>The field on a day. This year's departure from the cycle fades as those of other years did.</summary>
    public float[] At(double day)
    {
        if (_seasons is null)
        {
            return [.. _level];
        }

        float[] field = _seasons.Cycle.At(day);
        TensorPrimitives.MultiplyAdd(_level, (float)Math.Exp(-Lead(day) / _seasons.DecayDays), field, field);
        return field;
    }

    /// <summary>The field once the time of year is given up.</summary>
    public float[] YearlyMean() => _seasons?.Cycle.Mean.ToArray() ?? _level;

    /// <summary>The factor on layers of some variance that takes in the doubt about the background on a day.</summary>
    public double SpreadAt(double day, double layersVariance)
    {
        double added = _seasons is null
            ? Math.Min(MostUnknownVariance, Lead(day) / UnknownSeasonDays)
            : _seasons.Variance * (1 - Math.Exp(-2 * Lead(day) / _seasons.DecayDays)) / layersVariance;
        return Math.Min(100, Math.Sqrt(1 + added));
    }

    /// <summary>The same once the time of year is given up.</summary>
    public double YearlySpread(double layersVariance) =>
        _seasons is null
            ? Math.Sqrt(1 + MostUnknownVariance)
            : Math.Min(100, Math.Sqrt(1 + ((_seasons.Variance + _seasons.Cycle.Variance()) / layersVariance)));

    private double Lead(double day) => Math.Max(0, day - _lastDay);
}
