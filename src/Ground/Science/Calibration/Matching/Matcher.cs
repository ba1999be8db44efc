using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.Calibration.Matching;

/// <summary>Finds each in situ value's pixel, and applies the exclusions.</summary>
internal sealed class Matcher
{
    private const double ZeroCelsiusK = 273.15;

    private readonly Scenes _scenes;
    private readonly MatchRules _rules;
    private readonly ImageTimes _timetable;
    private readonly bool _hasTimeOfDay;
    private readonly Dictionary<(int Image, int Cell), double> _cloudPercent = [];
    private readonly SortedDictionary<string, int> _untested = new(StringComparer.Ordinal);

    private Matcher(Scenes scenes, MatchRules rules, bool hasTimeOfDay)
    {
        _scenes = scenes;
        _rules = rules;
        _hasTimeOfDay = hasTimeOfDay;
        _timetable = new(scenes.Archive.Images, rules.Hours, !hasTimeOfDay);
    }

    private bool KnowsLand => _scenes.Series.Count > 1 || _rules.HasNoLand;

    public static Matchups Match(Scenes scenes, InSituData data, MatchRules rules, CancellationToken cancel = default)
    {
        if (data.Quantity.IsChlorophyll && !scenes.Archive.Quantity.IsChlorophyll)
        {
            throw new InputException(
                $"the images hold {scenes.Archive.Quantity.Name} and the in situ values are chlorophyll. Name the right column with --column."
            );
        }

        var matcher = new Matcher(scenes, rules, data.Records.Any(record => record.Time?.TimeOfDay > TimeSpan.Zero));
        double shift = TemperatureShift(scenes, data);
        List<Match> matches = [];
        foreach (InSituRecord record in data.Records)
        {
            cancel.ThrowIfCancellationRequested();
            matches.Add(matcher.Judge(shift == 0 ? record : record with { Value = record.Value + shift }));
        }

        return new(
            scenes,
            matches,
            [.. matcher._untested.Select(test => $"{test.Key} ({test.Value} {(test.Value == 1 ? "value" : "values")})")]
        );
    }

    /// <summary>Satellites often report kelvin and ships Celsius. No sea is near 150 in either, so the two cannot be confused.</summary>
    private static double TemperatureShift(Scenes scenes, InSituData data)
    {
        if (!scenes.Archive.Quantity.IsTemperature() || data.Records.Count == 0)
        {
            return 0;
        }

        bool imageInKelvin = scenes.Archive.Images.SelectMany(image => image.Values).First(float.IsFinite) > 150;
        bool inSituInKelvin = 2 * data.Records.Count(record => record.Value > 150) > data.Records.Count;
        if (imageInKelvin == inSituInKelvin)
        {
            return 0;
        }

        return imageInKelvin ? ZeroCelsiusK : -ZeroCelsiusK;
    }

    private Match Judge(InSituRecord record)
    {
        int pixel = _scenes.Sea.Grid.PixelAt(record.Position),
            cell = _scenes.Sea.CellOf(pixel);
        (int image, double hoursOff) = ImageFor(record, cell);
        (Exclusion? exclusion, double measure) = record switch
        {
            { Value: <= 0 } when _scenes.Scale == Scale.Log10 || _scenes.Archive.Quantity.IsChlorophyll => (
                Exclusion.NotPositive,
                double.NaN
            ),
            _ when pixel < 0 => (Exclusion.OffImage, double.NaN),
            { DepthM: double depth } when depth > _rules.MaxDepthM => (Exclusion.TooDeep, depth),
            _ when image < 0 => (Exclusion.NoImageInTime, hoursOff),
            _ when cell < 0 && _rules.HasNoLand => (Exclusion.UnderCloud, double.NaN),
            _ when cell < 0 => (KnowsLand ? Exclusion.OnLand : Exclusion.OnLandOrUnderCloud, double.NaN),
            _ when !IsClear(image, cell) => (Exclusion.UnderCloud, double.NaN),
            _ => Weather(record, image, cell),
        };
        return new(record, image, cell, exclusion, measure);
    }

    private (int Image, double HoursOff) ImageFor(InSituRecord record, int cell)
    {
        IReadOnlyList<Image> images = _scenes.Archive.Images;
        if (!images[0].IsDated)
        {
            Lacks("time, as the image has no date");
            return (0, 0);
        }

        if (record.Time is not { } time)
        {
            int chosen = _rules.Date is { } date
                ? _timetable.Covering(date).DefaultIfEmpty(_timetable.Nearest(date)).First()
                : images.Count - 1;
            Lacks($"time, as the file has none, so the image of {images[chosen].Time:yyyy-MM-dd} was used");
            return (chosen, 0);
        }

        int[] covering = [.. _timetable.Covering(time)];
        if (covering.Length > 0)
        {
            if (
                _timetable.IsNominal
                || (
                    !_hasTimeOfDay && images[covering[0]].End - images[covering[0]].Start < ImageTimes.ShortestComposite
                )
            )
            {
                Lacks("the hour, for want of a time of day, so the same day was enough");
            }

            return (covering.FirstOrDefault(image => cell >= 0 && IsClear(image, cell), covering[0]), 0);
        }

        Image nearest = images[_timetable.Nearest(time)];
        return (-1, Math.Max((nearest.Start - time).TotalHours, (time - nearest.End).TotalHours));
    }

    private (Exclusion? Exclusion, double Measure) Weather(InSituRecord record, int image, int cell)
    {
        double wind = record.Extras.Count > 0 ? record.Extras[0] : double.NaN;
        if (_rules.MaxWindMps is not null && double.IsNaN(wind))
        {
            Lacks("wind, for want of a wind speed");
        }
        else if (wind >= _rules.MaxWindMps)
        {
            return (Exclusion.Wind, wind);
        }

        double zenith =
            _hasTimeOfDay && record.Time is { } time ? 90 - Sun.ElevationDegrees(time, record.Position) : double.NaN;
        if (_rules.MaxZenithDegrees is not null && double.IsNaN(zenith))
        {
            Lacks("sun zenith, for want of a time of day");
        }
        else if (zenith >= _rules.MaxZenithDegrees)
        {
            return (Exclusion.LowSun, zenith);
        }

        double cloud = _rules.MaxCloudPercent is null ? 0 : CloudPercent(image, cell);
        if (cloud > 0 && cloud >= _rules.MaxCloudPercent)
        {
            if (KnowsLand)
            {
                return (Exclusion.CloudNearby, cloud);
            }

            Lacks("cloud nearby, as one image cannot tell it from land; give more images, or --no-land");
        }

        return (null, double.NaN);
    }

    /// <summary>Where land is not known, this counts it as cloud, which gives an upper bound.</summary>
    private double CloudPercent(int image, int cell)
    {
        if (_cloudPercent.TryGetValue((image, cell), out double known))
        {
            return known;
        }

        Sea sea = _scenes.Sea;
        bool gapsCount = _rules.HasNoLand || !KnowsLand;
        (double Share, int Cell)[] near =
        [
            .. GroundSquare
                .Round(sea.Grid, sea.Centre(cell), _rules.CloudBoxKm)
                .Select(part => (part.Share, Cell: sea.CellOf(part.Pixel)))
                .Where(part => part.Cell >= 0 || gapsCount),
        ];
        return _cloudPercent[(image, cell)] =
            100
            * near.Where(part => part.Cell < 0 || !IsClear(image, part.Cell)).Sum(part => part.Share)
            / near.Sum(part => part.Share);
    }

    private bool IsClear(int image, int cell) => !float.IsNaN(_scenes.Series.Values[image, cell]);

    private void Lacks(string test) => _untested[test] = _untested.GetValueOrDefault(test) + 1;
}
