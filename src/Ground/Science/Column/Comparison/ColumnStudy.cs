using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Column.Model;
using ChlEdge.Ground.Science.Filling;
using ChlEdge.Ground.Science.Forecasting;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Packing;
using ChlEdge.Ground.Science.Regions;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Science.Column.Comparison;

/// <summary>What to compare, beside the archive.</summary>
internal sealed record ColumnRequest
{
    public const int DefaultCount = 5;

    /// <summary>The start of the held-out images. By default the last three years, or the last third if that is less.</summary>
    public DateTimeOffset? TestFrom { get; init; }

    /// <summary>How many regions to find in the training years.</summary>
    public int Count { get; init; } = DefaultCount;

    /// <summary>Regions to use instead, laid on the training years' sea.</summary>
    public Func<Sea, RegionMap>? GivenRegions { get; init; }

    public ForcingTable? Forcing { get; init; }

    public IReadOnlyList<Soundings> Soundings { get; init; } = [];

    public ColumnSettings Settings { get; init; } = new();
}

/// <summary>A column for each region, set against climatology and the statistical models on years that none of them learnt from.</summary>
/// <param name="Map">The regions.</param>
/// <param name="HeldOut">For each region, the images that were forecast.</param>
/// <param name="Trials">Each region's column.</param>
/// <param name="Contenders">Climatology, the statistical models with the default last, then the free, assimilating and combined columns.</param>
internal sealed record ColumnStudy(
    RegionMap Map,
    RegionObservation[][] HeldOut,
    RegionTrial[] Trials,
    ModelForecasts[] Contenders
)
{
    // The smoother keeps a quarter of a megabyte for each image. This is 26 years of 8-day composites.
    private const int MostImages = 1200;
    private const double FewestTrainingYears = 2;

    public Skill[] Skills { get; } = [.. Contenders.Select(model => Skill.Of(model, HeldOut))];

    public static ColumnStudy Of(
        Archive archive,
        ColumnRequest request,
        ILogger log,
        CancellationToken cancel = default
    )
    {
        var job = new Job(log, cancel);
        archive = Thinned(archive, job);
        (int training, DateTimeOffset testFrom) = Split(archive, request.TestFrom);
        SeaSeries earlier = SeaSeries.From(archive with { Images = [.. archive.Images.Take(training)] });
        RegionMap map = request.GivenRegions?.Invoke(earlier.Sea)
            ?? EcoRegions.Cluster(
                GapFill.Filled(earlier, job),
                request.Count,
                seed: request.Settings.Seed,
                cancel: cancel
            );
        if (request.GivenRegions is null && map.Count < request.Count)
        {
            job.Log.Warn($"the cells are too alike to fill {request.Count} regions, so there are {map.Count}.");
        }

        SeaSeries series = SeaSeries.On(map.Sea, archive, logarithmic: true);
        GivenForcing[]? given = request.Forcing?.For(map.Count, series.Days[0], series.Days[^1], log);
        ILookup<int, Sounding>[] soundings =
        [
            .. request.Soundings.Select(file => file.In(map, series.Days[0], series.Days[^1], log)),
        ];
        RegionObservation[][] record = RegionalRecord.Of(series, training, map, cancel),
            heldOut = [.. record.Select(images => images[training..])];
        if (!heldOut.Any(images => images.Any(seen => seen.IsClear)))
        {
            throw new InputException(
                $"no image from {testFrom:yyyy-MM-dd} on shows enough of a region to judge a forecast by. Give an earlier --test-from."
            );
        }

        ModelForecasts[] statistical = Statistical(archive, testFrom, map, job);
        RegionTrial[] trials = job.Map("running columns", map.Count, region => new RegionTrial(
            new(map.Heart(region).Lat) { Given = given?[region] ?? new() },
            record[region][..training],
            heldOut[region],
            [.. statistical[^1].Forecasts[region].Select(guess => guess.Log10)],
            [.. soundings.SelectMany(file => file[region])],
            request.Settings,
            cancel
        ));
        return new(
            map,
            heldOut,
            trials,
            [
                new(
                    "climatology",
                    [
                        .. heldOut.Select(images =>
                            Array.ConvertAll(images, seen => new RegionForecast(seen.Climatology))
                        ),
                    ]
                ),
                .. statistical,
                new("free column", [.. trials.Select(trial => trial.Free)]),
                new("assimilating column", [.. trials.Select(trial => trial.Assimilating)]),
                new("column with statistics", [.. trials.Select(trial => trial.Combined)]),
            ]
        );
    }

    /// <summary>The mean over each region of each model of chledge forecast.</summary>
    private static ModelForecasts[] Statistical(Archive archive, DateTimeOffset testFrom, RegionMap map, Job job) =>
        [
            .. Forecaster
                .Run(
                    archive,
                    new()
                    {
                        TestFrom = testFrom,
                        Sea = map.Sea,
                        KeepsModels = true,
                    },
                    job
                )
                .Models.OrderBy(model => (model.Key == ForecastModel.Combined, model.Key))
                .Select(model =>
                {
                    Dense<float> means = map.Means(model.Value.Values);
                    RegionForecast[] Region(int region) =>
                        [.. Enumerable.Range(0, means.Rows).Select(image => new RegionForecast(means[image, region]))];
                    return new ModelForecasts(
                        $"{model.Key}".ToLowerInvariant(),
                        [.. Enumerable.Range(0, map.Count).Select(Region)]
                    );
                }),
        ];

    private static Archive Thinned(Archive archive, Job job)
    {
        int run = (archive.Images.Count + MostImages - 1) / MostImages;
        if (run > 1)
        {
            job.Log.Warn($"there are more than {MostImages} images, so only the clearest of every {run} is used.");
        }

        return run == 1
            ? archive
            : archive with
            {
                Images =
                [
                    .. archive
                        .Images.Chunk(run)
                        .Select(images => images.MaxBy(image => GapKernels.Seen(image.Values))!),
                ],
            };
    }

    /// <summary>The number of training images, and the date that parts them from the rest.</summary>
    private static (int Training, DateTimeOffset TestFrom) Split(Archive archive, DateTimeOffset? asked)
    {
        if (!archive.Quantity.IsChlorophyll)
        {
            throw new InputException($"the column takes chlorophyll, and {archive.Quantity.Name} is something else.");
        }

        IReadOnlyList<Image> images = archive.Images;
        DateTimeOffset last = images[^1].Time,
            cut = last.AddDays(15 - Math.Min(3 * SeaSeries.DaysPerYear, 30 + ((last - images[0].Time).TotalDays / 3)));
        DateTimeOffset testFrom = asked ?? images.First(image => image.Time >= cut).Start;
        int training = archive.Before(testFrom).Images.Count;
        if (training == images.Count)
        {
            throw new InputException(
                $"no image is from {testFrom:yyyy-MM-dd} on: the last is of {last:yyyy-MM-dd}. Give an earlier --test-from."
            );
        }

        double years = (images[training].Time - images[0].Time).TotalDays / SeaSeries.DaysPerYear;
        return years >= FewestTrainingYears - 0.1 && training >= PriorBuilder.FewestImages
            ? (training, testFrom)
            : throw new InputException(
                $"the {training} images before {testFrom:yyyy-MM-dd} span {years:0.#} years, and a column needs {FewestTrainingYears} years and {PriorBuilder.FewestImages} images to learn from."
            );
    }
}
