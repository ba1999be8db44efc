using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Science.Column.Model;

/// <summary>The physics that a column is given at one time.</summary>
/// <param name="MixedLayerM">The depth to which the water is stirred.</param>
/// <param name="ParMolM2Day">The day's photosynthetic light at the surface.</param>
/// <param name="TemperatureC">The temperature, taken for the whole column.</param>
/// <param name="DiffusivityM2S">Mixing below the mixed layer.</param>
/// <param name="UpwellingMDay">How fast deep water is traded with that at the surface.</param>
internal readonly record struct Conditions(
    double MixedLayerM,
    double ParMolM2Day,
    double TemperatureC,
    double DiffusivityM2S,
    double UpwellingMDay
);

/// <summary>Conditions through time: what a file gives, and a seasonal default for the rest. Days count from 1970.</summary>
internal sealed record Forcing
{
    public const double UsualUpwellingMDay = 0.01;

    private const double SummerDepthM = 15;
    private const double Year = SeaSeries.DaysPerYear;
    private const double DiffusivityM2S = 5e-5;

    // A day of overhead sun at 2,000 micromol/m2/s, of which cloud and haze pass four fifths.
    private const double OverheadParMolM2Day = 138;

    // Days after 1 January in the north.
    private const double DeepestDay = 31;
    private const double ColdestDay = 45;

    private readonly double _lat;
    private readonly YearlySeries _sunlight;

    public Forcing(double lat)
    {
        _lat = lat;
        WinterDepthM = 40 + (2.5 * Math.Abs(lat));
        double[] days = [.. Enumerable.Range(0, 75).Select(step => 5.0 * step)];
        _sunlight = new(
            days,
            [
                .. days.Select(day =>
                    OverheadParMolM2Day * Enumerable.Range(0, 48).Average(half => Daylight(day + (half / 48.0)))
                ),
            ]
        );

        double Daylight(double day) => Sun.Daylight(DateTimeOffset.UnixEpoch.AddDays(day), new(lat, 0));
    }

    /// <summary>The default mixed layer at its deepest.</summary>
    public double WinterDepthM { get; init; }

    /// <summary>The default upwelling through the year.</summary>
    public YearlySeries UpwellingMDay { get; init; } = new([0], [UsualUpwellingMDay]);

    public GivenForcing Given { get; init; } = new();

    public Conditions At(double day) =>
        new(
            Given.MixedLayerM?.At(day)
                ?? double.Lerp(SummerDepthM, WinterDepthM, Math.Pow((1 + Season(day, DeepestDay)) / 2, 2)),
            (Given.ParMolM2Day ?? _sunlight).At(day),
            Given.TemperatureC?.At(day)
                ?? Math.Max(
                    -1.5,
                    28 - (0.007 * _lat * _lat) - (Math.Min(4, Math.Abs(_lat) / 6) * Season(day, ColdestDay))
                ),
            Given.DiffusivityM2S?.At(day) ?? DiffusivityM2S,
            (Given.UpwellingMDay ?? UpwellingMDay).At(day)
        );

    /// <summary>1 on a day of the northern year and -1 half a year later. The south is the other way round.</summary>
    private double Season(double day, double peakDay) => (_lat < 0 ? -1 : 1) * double.CosPi(2 * (day - peakDay) / Year);
}

/// <summary>The conditions that a file gives for one region.</summary>
internal sealed record GivenForcing(
    YearlySeries? MixedLayerM = null,
    YearlySeries? ParMolM2Day = null,
    YearlySeries? TemperatureC = null,
    YearlySeries? DiffusivityM2S = null,
    YearlySeries? UpwellingMDay = null
);

/// <summary>Values joined by straight lines. Before them their first year repeats, and after them their last.</summary>
internal sealed record YearlySeries(double[] Days, double[] Values)
{
    public double At(double day)
    {
        double beyond = day - Math.Clamp(day, Days[0], Days[^1]);
        day = Math.Clamp(
            day - (Math.Sign(beyond) * Math.Ceiling(Math.Abs(beyond) / SeaSeries.DaysPerYear) * SeaSeries.DaysPerYear),
            Days[0],
            Days[^1]
        );
        int found = Array.BinarySearch(Days, day),
            next = ~found;
        return found >= 0
            ? Values[found]
            : double.Lerp(Values[next - 1], Values[next], (day - Days[next - 1]) / (Days[next] - Days[next - 1]));
    }
}
