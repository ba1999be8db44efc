using System.Numerics.Tensors;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Ground.Science.Calibration.Matching;
using ChlEdge.Ground.Science.Covariance;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Science.Calibration.Merging;

/// <summary>Where a merge takes its covariance from.</summary>
internal enum CovarianceSource
{
    Image,
    Series,
}

internal sealed record MergeSettings
{
    /// <summary>By default the series, if it is long enough and no shape is given.</summary>
    public CovarianceSource? Source { get; init; }

    /// <summary>The curve to fit to one image. By default, the one that fits best.</summary>
    public CorrelationShape? Shape { get; init; }

    /// <summary>The error of an in situ value, on the scenes' scale. By default it is estimated.</summary>
    public double? SensorSd { get; init; }

    /// <summary>Whether to use the field's covariance as it is, as Pennucci, Alvarez and Trees do, without an <see cref="ImageErrorModel"/> fitted to the points.</summary>
    public bool IsPlain { get; init; }
}

/// <summary>The Bayesian merge of images with in situ values.</summary>
internal sealed class Merger
{
    // About 25%, which is good for a chlorophyll algorithm.
    private const double UsualLog10Error = 0.1;

    private readonly Matchups _matchups;
    private readonly MergeSettings _settings;
    private readonly SortedDictionary<int, FieldCovariance> _fields = [];
    private readonly Dictionary<int, ImageCovariance> _fits = [];
    private readonly ImageErrorModel _guess;

    /// <summary>Fits the covariance of each image that has a pair.</summary>
    public Merger(Matchups matchups, MergeSettings settings, Job job)
    {
        matchups.RequirePairs();
        _matchups = matchups;
        _settings = settings;
        _guess = Guess(matchups, settings);
        Scenes scenes = matchups.Scenes;
        CovarianceSource usual =
            settings.Shape is null && SeriesCovariance.CanFit(scenes.Series)
                ? CovarianceSource.Series
                : CovarianceSource.Image;
        SeriesCovariance? series =
            (settings.Source ?? usual) == CovarianceSource.Series
                ? SeriesCovariance.AboutCycle(scenes.Series, out _, job.Cancel)
                : null;
        Dictionary<int, FieldCovariance> months = [];
        foreach (int image in matchups.Pairs.Select(pair => pair.Image).Distinct())
        {
            DateTimeOffset time = scenes.Archive.Images[image].Time;
            job.Begin($"Fitting the covariance for {time:yyyy-MM-dd}");
            _fields[image] = series is null
                ? (_fits[image] = ImageCovariance.Fit(scenes, image, settings.Shape, job.Cancel)).Field
                : months[time.Month] = months.GetValueOrDefault(time.Month) ?? series.For(time.Month, job.Cancel);
        }
    }

    /// <summary>Corrects every image that has a pair.</summary>
    public static MergeResult Merge(Matchups matchups, MergeSettings settings, Job job) =>
        new Merger(matchups, settings, job).MapAll(job);

    /// <summary>The corrections at some pairs, from other pairs alone.</summary>
    public double[] Predict(Pair[] training, Pair[] heldOut, CancellationToken cancel)
    {
        ImageErrorModel model = ModelFor(training, cancel);
        Dictionary<int, Kriging> images = training
            .GroupBy(pair => pair.Image)
            .ToDictionary(same => same.Key, same => model.Krige(_fields[same.Key], [.. same]));
        return [.. heldOut.Select(pair => images.GetValueOrDefault(pair.Image)?.Increments([pair.Cell])[0] ?? 0)];
    }

    private static ImageErrorModel Guess(Matchups matchups, MergeSettings settings)
    {
        // Other units have no usual error, so the differences themselves give the order of size.
        double error =
            matchups.Scenes.Scale == Scale.Log10
                ? UsualLog10Error
                : Math.Max(1e-12, Agreement.Of(matchups.Pairs).RmsError / 2);
        GeoGrid grid = matchups.Scenes.Sea.Grid;
        return new(
            1,
            settings.IsPlain ? 0 : error,
            Math.Max(grid.Rows, grid.Columns) * grid.PixelKm / 2,
            settings.SensorSd ?? (error / 2)
        );
    }

    private ImageErrorModel ModelFor(Pair[] pairs, CancellationToken cancel) =>
        _settings.IsPlain
            ? _guess
            : _guess.FittedTo(pairs, image => _fields[image], _settings.SensorSd is not null, cancel);

    private MergeResult MapAll(Job job)
    {
        job.Begin("Sizing the image's error");
        ImageErrorModel model = ModelFor(_matchups.Pairs, job.Cancel);
        List<(float[] Field, float[] Sd)> maps = [];
        foreach ((int image, FieldCovariance covariance) in _fields)
        {
            job.Begin($"Merging image {maps.Count + 1} of {_fields.Count}");
            (float[] field, float[] sd) = model
                .Krige(covariance, [.. _matchups.Pairs.Where(pair => pair.Image == image)])
                .Map(job.Cancel);
            TensorPrimitives.Add(field, _matchups.Scenes.Series.Values[image], field);
            maps.Add((field, [.. sd.Select((value, cell) => float.IsNaN(field[cell]) ? float.NaN : value)]));
        }

        var correction = new Correction(_matchups, [.. _fields.Keys], [.. maps.Select(map => map.Field)]);
        return new(
            correction,
            [.. maps.Select(map => map.Sd)],
            model,
            _fields[correction.Images[correction.Shown]],
            _fits
        );
    }
}
