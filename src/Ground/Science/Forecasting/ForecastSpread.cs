using System.Numerics.Tensors;
using ChlEdge.Ground.Science.Covariance.SpaceTime;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>The size of a forecast's errors by cell, season and lead, from those that it made in the training images.</summary>
internal sealed class ForecastSpread
{
    private const int MostSampled = 40_000;

    private readonly SeasonalSpread _season;
    private readonly float[] _cellSd;
    private readonly GneitingModel _correlation;
    private readonly double _stepDays;
    private readonly double _unforecastRatio;

    /// <param name="errors">What the forecast missed in each training image.</param>
    /// <param name="anomalies">What there was to forecast.</param>
    /// <param name="correlation">The anomalies' correlation.</param>
    public ForecastSpread(SeaSeries errors, SeaSeries anomalies, GneitingModel correlation)
    {
        _season = new(errors);
        _correlation = correlation;
        _stepDays = errors.StepDays;
        _unforecastRatio = Math.Max(1, new SeasonalSpread(anomalies).Variance / _season.Variance);
        SeaSeries standard = _season.Standardised();
        _cellSd = CellSpread.Of(standard);

        // Errors are not quite Gaussian, so the scale is set where it matters: at the edge of the 95% interval.
        var random = new SplitMix(1);
        float[] sizes =
        [
            .. Enumerable
                .Range(0, MostSampled)
                .Select(_ => random.Next(_cellSd.Length))
                .Select(cell => Math.Abs(standard.Values[random.Next(errors.Count), cell]) / _cellSd[cell])
                .Where(float.IsFinite),
        ];
        Array.Sort(sizes);
        TensorPrimitives.Multiply(
            _cellSd,
            sizes.Length == 0 ? 1 : Math.Max(0.5f, sizes[sizes.Length * 95 / 100] / 1.96f),
            _cellSd
        );
    }

    /// <summary>The share of a one-step forecast's skill, as a correlation, that is left at a longer lead.</summary>
    public double Kept(double leadSteps)
    {
        if (_correlation.Correlation(0, _stepDays) is > 0 and double next)
        {
            return _correlation.Correlation(0, Math.Max(1, leadSteps) * _stepDays) / next;
        }

        return leadSteps > 1 ? 0 : 1;
    }

    /// <summary>As the last image is forgotten, the error grows to the whole anomaly.</summary>
    /// <param name="leadSteps">The lead.</param>
    /// <param name="factor">How far one-step errors exceed those in training. The whole anomaly owes nothing to a fitted model, so this fades too.</param>
    public double Growth(double leadSteps, double factor = 1) =>
        Math.Sqrt(
            double.Lerp(Math.Max(_unforecastRatio, factor * factor), factor * factor, Math.Pow(Kept(leadSteps), 2))
        );

    /// <summary>Each cell's standard deviation, with a factor as in <see cref="Growth"/>.</summary>
    public float[] At(double day, int leadSteps, double factor)
    {
        float[] sd = new float[_cellSd.Length];
        TensorPrimitives.Multiply(_cellSd, (float)(_season.At(day) * Growth(leadSteps, factor)), sd);
        return sd;
    }
}
