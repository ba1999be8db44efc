using System.Numerics.Tensors;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Filling;
using ChlEdge.Ground.Science.Packing;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;
using ChlEdge.Text.Files;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Simulation;

/// <summary>
/// An archive split at a mission's launch. Earlier images make the prior, and the rest are the ocean.
/// </summary>
/// <param name="Prior">What the pack is made from.</param>
/// <param name="Images">
/// The ocean in log10 with its gaps filled: one image, or all from before the launch to the end.
/// </param>
/// <param name="Truth">The image on which the mission ends, with its gaps.</param>
/// <param name="Climatology">The mean of that calendar month in earlier years, against which gains are quoted.</param>
internal sealed record HeldOutSea(Prior Prior, SeaSeries Images, float[] Truth, float[] Climatology)
{
    // An image is clear enough to judge a map by when it shows this share of what the clearest one does.
    private const double Clear = 0.7;
    private const int FewestForClimatology = 3;

    public DateTimeOffset Start => Prior.ValidFrom;

    public DateTimeOffset End => Prior.ValidUntil;

    /// <summary>Whether the ocean changes during the mission.</summary>
    public bool IsMoving => Images.Count > 1;

    /// <summary>The priors that new images make during the mission, in order. There are none if no image arrives.</summary>
    public IReadOnlyList<Prior> Updates { get; init; } = [];

    /// <summary>The share of the ocean that its images do not show, and that is filled in.</summary>
    public double FilledShare { get; init; }

    public static bool IsDaily(Archive archive) => ArchiveParts.Of(archive).DailyLeads;

    /// <summary>The images on which a mission can end, latest first.</summary>
    public static Image[] Endings(Archive archive)
    {
        int[] seen = [.. archive.Images.Select(image => image.Values.Count(value => value > 0))];
        double least = Clear * seen.DefaultIfEmpty().Max();
        return [.. archive.Images.Where((_, i) => seen[i] >= least).Reverse()];
    }

    /// <summary>
    /// Holds out the clear image nearest a time, or else the latest. A moving ocean holds out the days up to it too,
    /// and one of daily images always moves.
    /// </summary>
    public static HeldOutSea From(
        Archive archive,
        double days,
        DateTimeOffset? near,
        ILogger log,
        bool moving = false,
        CancellationToken cancel = default
    )
    {
        Image[] endings = Endings(archive);
        if (endings.Length == 0)
        {
            throw new InputException("the files hold no image.");
        }

        bool isDaily = IsDaily(archive);
        moving |= isDaily;
        Image last = near is { } wanted ? endings.MinBy(image => (image.Time - wanted).Duration())! : endings[0];
        DateTimeOffset start = last.Time.AddDays(moving ? -days : -days / 2);

        // A moving ocean at launch lies between two images, and the prior may know only the earlier one.
        Prior prior = PriorBuilder.Build(archive, start, days, log, cancel);
        Sea sea = prior.Sea;
        Image[] ocean = moving
            ?
            [
                archive.Images.Last(image => image.Time <= start),
                .. archive.Images.Where(image => image.Time > start && image.Time <= last.Time),
            ]
            : [last];
        // A few weeks of daily images hold no other year, so all of them stand for what is usual.
        Image[] usual =
        [
            .. archive.Before(start).Images.Where(image => isDaily || image.Time.Month == last.Time.Month),
        ];
        SeaSeries filled = isDaily ? FilledInTime(sea, archive, ocean, cancel) : Filled(prior, ocean);
        float[] truth = Log10(sea, last);
        if (isDaily)
        {
            DailyImages.Despeckle(sea, [.. truth], truth);
        }

        return new(prior, filled, truth, Mean(sea, usual, Expected(prior, last.Time)))
        {
            FilledShare = ocean.Average(image => (double)Log10(sea, image).Count(float.IsNaN) / sea.Cells),
        };
    }

    /// <summary>What a prior expects in each cell.</summary>
    public static float[] Expected(Prior prior, DateTimeOffset time) =>
        [.. Enumerable.Range(0, prior.Sea.Cells).Select(cell => (float)prior.At(time).Log10(cell))];

    private static float[] Log10(Sea sea, Image image) =>
        [.. sea.ToField(image.Values).Select(chl => chl > 0 && float.IsFinite(chl) ? MathF.Log10(chl) : float.NaN)];

    /// <summary>Cloud may hide a whole day, so the days before and after fill it. The pack has no part in that.</summary>
    private static SeaSeries FilledInTime(Sea sea, Archive archive, Image[] ocean, CancellationToken cancel)
    {
        const double ContextDays = 30;
        Image[] around =
        [
            .. archive.Images.Where(image =>
                image.Time >= ocean[0].Time.AddDays(-ContextDays) && image.Time <= ocean[^1].Time.AddDays(ContextDays)
            ),
        ];
        int first = Array.IndexOf(around, ocean[0]);
        var series = SeaSeries.On(sea, archive with { Images = around }, logarithmic: true);
        SeaSeries filled = GapFill.Filled(series, Job.Quiet(cancel)).Slice(first..(first + ocean.Length));
        for (int day = 0; day < filled.Count; day++)
        {
            // A single wild pixel is the satellite's error, and is not there for a glider to read.
            DailyImages.Despeckle(sea, filled.Values[day].ToArray(), filled.Values[day]);
        }

        return filled;
    }

    private static SeaSeries Filled(Prior prior, Image[] images)
    {
        float[] expected = [.. images.SelectMany(image => Expected(prior, image.Time))];
        float[] departures =
        [
            .. images.SelectMany(image => Log10(prior.Sea, image)).Zip(expected, (seen, usual) => seen - usual),
        ];
        var series = new SeaSeries(
            prior.Sea,
            [.. images.Select(image => SeaSeries.DaysOf(image.Time))],
            new(departures, images.Length, prior.Sea.Cells)
        );
        Dense<float> filled = Eofs.FillGaps(series);
        TensorPrimitives.Add(filled.Span, expected, filled.Span);
        return series with { Values = filled };
    }

    private static float[] Mean(Sea sea, Image[] images, float[] fallback)
    {
        float[][] fields = [.. images.Select(image => Log10(sea, image))];
        return
        [
            .. fallback.Select(
                (otherwise, cell) =>
                    fields.Select(field => field[cell]).Where(float.IsFinite).ToArray()
                        is { Length: >= FewestForClimatology } seen
                        ? seen.Average()
                        : otherwise
            ),
        ];
    }
}
