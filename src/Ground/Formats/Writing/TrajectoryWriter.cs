using System.Runtime.InteropServices;
using System.Text;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.NetCdf;
using ChlEdge.Numerics.Geography;
using Attributes = (string Name, object Value)[];

namespace ChlEdge.Ground.Formats.Writing;

/// <summary>A variable along a trajectory.</summary>
/// <param name="Name">Its name in the file.</param>
/// <param name="Units">Its units, as UDUNITS spells them.</param>
/// <param name="LongName">What it is, in words.</param>
/// <param name="Values">One for each point, NaN where there is none.</param>
internal sealed record TrajectoryVariable(string Name, string Units, string LongName, IReadOnlyList<double> Values)
{
    public string? StandardName { get; init; }

    /// <summary>For a variable of codes, what each means. It is then stored as whole numbers.</summary>
    public IReadOnlyList<(int Code, string Meaning)> Flags { get; init; } = [];

    public static TrajectoryVariable Chlorophyll(IReadOnlyList<double> values) =>
        new("chl", Quantity.Chlorophyll.Units, "chlorophyll-a concentration", values)
        {
            StandardName = Quantity.ChlorophyllStandardName,
        };

    public static TrajectoryVariable Depth(IReadOnlyList<double> metres) =>
        new("depth", "m", "depth", metres) { StandardName = "depth" };

    /// <summary>The QARTOD flags of another variable.</summary>
    public static TrajectoryVariable Quality(string of, IReadOnlyList<double> flags) =>
        new($"{of}_qc", "1", $"quality of {of}", flags)
        {
            Flags = [(1, "good"), (2, "not_evaluated"), (3, "suspect"), (4, "fail"), (9, "missing")],
        };
}

/// <summary>Writes readings in classic NetCDF: one vehicle's as a CF-1.8 single trajectory (appendix H.4.2), and a fleet's as a contiguous ragged array (H.4.3).</summary>
internal static class TrajectoryWriter
{
    private const double Fill = -9999;

    /// <param name="title">What the file holds.</param>
    /// <param name="id">The vehicle's name.</param>
    /// <param name="points">When and where, in order of time.</param>
    /// <param name="variables">What was measured at each.</param>
    public static byte[] Encode(
        string title,
        string id,
        IReadOnlyList<(DateTimeOffset Time, GeoPoint Position)> points,
        params IReadOnlyList<TrajectoryVariable> variables
    ) => Encode(title, [(id, points.Count)], points, variables);

    /// <summary>The points are those of each vehicle in turn.</summary>
    public static byte[] Encode(
        string title,
        (string Id, int Points)[] vehicles,
        IReadOnlyList<(DateTimeOffset Time, GeoPoint Position)> points,
        params IReadOnlyList<TrajectoryVariable> variables
    )
    {
        if (variables.FirstOrDefault(variable => variable.Values.Count != points.Count) is { } odd)
        {
            throw new ArgumentException(
                $"{odd.Name} does not have a value for each of {points.Count} points.",
                nameof(variables)
            );
        }

        // Padded with NULs to the four bytes on which the format aligns.
        int width = (vehicles.Max(vehicle => Encoding.UTF8.GetByteCount(vehicle.Id)) + 4) & ~3;
        byte[] names =
        [
            .. vehicles.SelectMany(vehicle => Encoding.UTF8.GetBytes(vehicle.Id).Concat(new byte[width]).Take(width)),
        ];
        int[] sizes = Array.ConvertAll(vehicles, vehicle => vehicle.Points);
        bool isFleet = vehicles.Length > 1;
        ClassicVariable[] ragged = isFleet
            ?
            [
                new(
                    "row_size",
                    [2],
                    ClassicType.Int,
                    [("long_name", "points of each vehicle"), ("sample_dimension", "obs")],
                    (_, bytes) => MemoryMarshal.AsBytes(sizes.AsSpan()).CopyTo(bytes)
                ),
            ]
            : [];
        string coordinates = variables.Any(variable => variable.Name == "depth")
            ? "time lat lon depth"
            : "time lat lon";
        using var file = new MemoryStream();
        ClassicFile.Write(
            file,
            isFleet
                ? [("obs", points.Count), ("name_strlen", width), ("trajectory", vehicles.Length)]
                : [("obs", points.Count), ("name_strlen", width)],
            records: 0,
            [.. NetCdfWriter.Globals(title), ("featureType", "trajectory")],
            [
                new(
                    isFleet ? "vehicle" : "trajectory",
                    isFleet ? [2, 1] : [1],
                    ClassicType.Char,
                    [("cf_role", "trajectory_id"), ("long_name", "vehicle")],
                    (_, bytes) => names.CopyTo(bytes)
                ),
                .. ragged,
                Doubles(
                    "time",
                    NetCdfWriter.TimeAttributes,
                    points.Select(point => (point.Time - DateTimeOffset.UnixEpoch).TotalSeconds)
                ),
                Doubles(
                    "lat",
                    [("standard_name", "latitude"), ("units", "degrees_north")],
                    points.Select(point => point.Position.Lat)
                ),
                Doubles(
                    "lon",
                    [("standard_name", "longitude"), ("units", "degrees_east")],
                    points.Select(point => point.Position.Lon)
                ),
                .. variables.Select(variable => Stored(variable, coordinates)),
            ]
        );
        return file.ToArray();
    }

    private static ClassicVariable Stored(TrajectoryVariable variable, string coordinates)
    {
        Attributes attributes =
        [
            ("long_name", variable.LongName),
            ("units", variable.Units),
            variable.Name == "depth" ? ("positive", "down") : ("coordinates", coordinates),
            .. variable.StandardName is { } standard ? [("standard_name", standard)] : (Attributes)[],
        ];
        if (variable.Flags.Count == 0)
        {
            return Doubles(variable.Name, [("_FillValue", Fill), .. attributes], variable.Values);
        }

        int[] codes = [.. variable.Values.Select(value => (int)(double.IsFinite(value) ? value : Fill))];
        Attributes meanings =
        [
            ("flag_values", variable.Flags.Select(flag => flag.Code).ToArray()),
            ("flag_meanings", string.Join(' ', variable.Flags.Select(flag => flag.Meaning))),
        ];
        return new(
            variable.Name,
            [0],
            ClassicType.Int,
            [("_FillValue", (int)Fill), .. attributes, .. meanings],
            (_, bytes) => MemoryMarshal.AsBytes(codes.AsSpan()).CopyTo(bytes)
        );
    }

    private static ClassicVariable Doubles(string name, Attributes attributes, IEnumerable<double> values) =>
        NetCdfWriter.Doubles(name, [0], attributes, _ =>
            [.. values.Select(value => double.IsFinite(value) ? value : Fill)]
        );
}
