using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.Calibration.Matching;

/// <summary>Why an in situ value was left out, in the order of the tests.</summary>
internal enum Exclusion
{
    NotPositive,
    OffImage,
    TooDeep,
    NoImageInTime,
    OnLand,
    OnLandOrUnderCloud,
    UnderCloud,
    Wind,
    LowSun,
    CloudNearby,
}

/// <summary>What became of one in situ value.</summary>
/// <param name="Record">The value.</param>
/// <param name="Image">Its image, or -1.</param>
/// <param name="Cell">Its cell, or -1.</param>
/// <param name="Exclusion">The first test that it failed.</param>
/// <param name="Measure">The depth, hours, speed, angle or percentage that failed.</param>
internal readonly record struct Match(
    InSituRecord Record,
    int Image,
    int Cell,
    Exclusion? Exclusion = null,
    double Measure = double.NaN
)
{
    public string Reason =>
        Exclusion switch
        {
            null => "",
            Matching.Exclusion.TooDeep => $"{Measure:0.#} m deep",
            Matching.Exclusion.NoImageInTime => Measure < 48
                ? $"{Measure:0.##} hours from the nearest image"
                : $"{Measure / 24:0} days from the nearest image",
            Matching.Exclusion.Wind => $"wind of {Measure:0.#} m/s",
            Matching.Exclusion.LowSun => $"sun zenith of {Measure:0.#} degrees",
            Matching.Exclusion.CloudNearby => $"{Measure:0.#}% cloud nearby",
            { } other => Matchups.Words(other),
        };
}

/// <summary>A pixel and the mean of the in situ values in it, both on the scenes' scale.</summary>
internal readonly record struct Pair(int Image, int Cell, double Satellite, double InSitu)
{
    public double Difference => InSitu - Satellite;
}

/// <summary>How many in situ values there were, and where they went.</summary>
/// <param name="Rows">All of them: the pairs, the repeats and the excluded.</param>
/// <param name="Pairs">The pixels that have a value.</param>
/// <param name="Repeats">Further values in those pixels, which were averaged in.</param>
/// <param name="Excluded">The rest, by reason.</param>
/// <param name="Untested">The tests that lacked their data.</param>
internal sealed record MatchCounts(
    int Rows,
    int Pairs,
    int Repeats,
    IReadOnlyDictionary<Exclusion, int> Excluded,
    IReadOnlyList<string> Untested
)
{
    public string Reasons() =>
        string.Join(", ", Excluded.Select(count => $"{count.Value} {Matchups.Words(count.Key)}"));

    public override string ToString() =>
        $"{Rows} in situ {(Rows == 1 ? "value gives" : "values give")} {Pairs} {(Pairs == 1 ? "pair" : "pairs")}."
        + (Repeats > 0 ? $" Averaged: {Repeats} repeated in one pixel." : "")
        + (Excluded.Count > 0 ? $" Excluded: {Reasons()}." : "")
        + string.Concat(Untested.Select(test => $"\nNot tested: {test}."));
}

/// <summary>In situ values set against images.</summary>
/// <param name="Scenes">The images.</param>
/// <param name="Matches">Every value, in the file's order.</param>
/// <param name="Untested">The tests that lacked their data.</param>
internal sealed record Matchups(Scenes Scenes, IReadOnlyList<Match> Matches, IReadOnlyList<string> Untested)
{
    /// <summary>Each pair costs a row and a column of dense matrices.</summary>
    public const int MostPairs = 5000;

    /// <summary>In order of image and cell.</summary>
    public Pair[] Pairs { get; } =
    [
        .. Matches
            .Where(match => match.Exclusion is null)
            .GroupBy(match => (match.Image, match.Cell), match => Scenes.Scale.Of(match.Record.Value))
            .OrderBy(pixel => pixel.Key)
            .Select(pixel => new Pair(
                pixel.Key.Image,
                pixel.Key.Cell,
                Scenes.Series.Values[pixel.Key.Image, pixel.Key.Cell],
                pixel.Average()
            )),
    ];

    public MatchCounts Counts =>
        new(
            Matches.Count,
            Pairs.Length,
            Matches.Count(match => match.Exclusion is null) - Pairs.Length,
            Matches
                .Select(match => match.Exclusion)
                .OfType<Exclusion>()
                .Order()
                .CountBy(reason => reason)
                .ToDictionary(),
            Untested
        );

    public static string Words(Exclusion exclusion) =>
        exclusion switch
        {
            Exclusion.NotPositive => "not positive",
            Exclusion.OffImage => "off the image",
            Exclusion.TooDeep => "too deep",
            Exclusion.NoImageInTime => "with no image at that time",
            Exclusion.OnLand => "on land",
            Exclusion.OnLandOrUnderCloud => "on land or under cloud",
            Exclusion.UnderCloud => "under cloud",
            Exclusion.Wind => "in too much wind",
            Exclusion.LowSun => "with the sun too low",
            _ => "with too much cloud nearby",
        };

    /// <summary>Refuses to go on without a pair, and says why there is none.</summary>
    public void RequirePairs(int most = MostPairs)
    {
        if (Pairs.Length == 0)
        {
            throw new InputException(
                Matches.Count == 0
                    ? "no usable point: the in situ file holds no value."
                    : $"no usable point: {Counts.Reasons()}.{Hint()}"
            );
        }

        if (Pairs.Length > most)
        {
            throw new InputException(
                $"the in situ values fall in {Pairs.Length} pixels, and the limit is {most}. Give fewer images or a smaller --box."
            );
        }
    }

    private string Hint()
    {
        IReadOnlyList<Image> images = Scenes.Archive.Images;
        Match first = Matches[0];
        return Counts.Excluded.MaxBy(count => count.Value).Key switch
        {
            Exclusion.OffImage =>
                $" The image runs from {Scenes.Sea.Grid.Centre(0)} to {Scenes.Sea.Grid.Centre(Scenes.Sea.Grid.Pixels - 1)} (lat,lon), and line {first.Record.Line} is at {first.Record.Position}.",
            Exclusion.NoImageInTime =>
                $" The images run from {images[0].Start:yyyy-MM-dd HH:mm} to {images[^1].End:yyyy-MM-dd HH:mm}, and line {first.Record.Line} is at {first.Record.Time:yyyy-MM-dd HH:mm}. See --hours.",
            Exclusion.TooDeep => " See --max-depth.",
            Exclusion.Wind => " See --max-wind.",
            Exclusion.LowSun => " Times are read as UTC. See --max-zenith.",
            Exclusion.CloudNearby => " See --max-cloud.",
            _ => "",
        };
    }
}
