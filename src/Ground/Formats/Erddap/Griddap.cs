using System.Text.RegularExpressions;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Text.Files;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.Erddap;

/// <summary>A variable on a server, with its axes as the server has them.</summary>
/// <param name="Variable">Its name.</param>
/// <param name="Dimensions">The names of its axes, in order.</param>
/// <param name="Times">The time of each image.</param>
/// <param name="Lat">The centre of each row.</param>
/// <param name="Lon">The centre of each column.</param>
internal sealed partial record Griddap(
    string Variable,
    string[] Dimensions,
    DateTimeOffset[] Times,
    double[] Lat,
    double[] Lon
)
{
    public static async Task<Griddap> DescribeAsync(
        ErddapClient client,
        ErddapSource source,
        string scratch,
        CancellationToken cancel
    )
    {
        (string Name, string[] Axes)[] arrays = await client.FetchAsync(
            ".dds",
            scratch,
            file => Arrays(file.ReadText(), file.Path),
            cancel
        );
        int Rank(string name) => MeasurementTable.Ranking(source.Variable)(new(0, name));
        (string variable, string[] axes) = arrays.MaxBy(array => Rank(array.Name));
        if (Rank(variable) == 0)
        {
            throw new InputException(
                $"{source.Dataset} has no {source.Variable ?? "chlorophyll"}. Name one of its variables with --var: {string.Join(", ", arrays.Take(30).Select(array => array.Name))}."
            );
        }

        if (((string[])["time", "latitude", "longitude"]).Except(axes).FirstOrDefault() is { } lacking)
        {
            throw new InputException(
                $"{variable} of {source.Dataset} has no axis {lacking}. It has {string.Join(", ", axes)}."
            );
        }

        Task<T[]> Axis<T>(string name, Func<string, T?> parse)
            where T : struct => client.FetchAsync($".csv?{name}", scratch, file => Values(file, name, parse), cancel);
        static double? Degrees(string cell) =>
            CellText.Number(cell) is var number && double.IsFinite(number) ? number : null;
        return new(
            variable,
            axes,
            [.. (await Axis("time", cell => Periods.Parse(cell)?.Time)).Order()],
            await Axis("latitude", Degrees),
            await Axis("longitude", Degrees)
        );
    }

    /// <summary>
    /// Rows and columns go by index, which holds for either order of latitude. Times go by value, since a rolling data set
    /// shifts its indices. Any other axis is cut at its first value, which is the surface.
    /// </summary>
    public string Query(DateTimeOffset first, DateTimeOffset last, Run rows, Run columns) =>
        $".nc?{Variable}"
        + string.Concat(
            Dimensions.Select(axis =>
                axis switch
                {
                    "time" => $"[({first.UtcDateTime:s}Z):1:({last.UtcDateTime:s}Z)]",
                    "latitude" => $"[{rows.First}:1:{rows.End - 1}]",
                    "longitude" => $"[{columns.First}:1:{columns.End - 1}]",
                    _ => "[0:1:0]",
                }
            )
        );

    /// <summary>Reads lines such as "Float32 chlor_a[time = 300][latitude = 17][longitude = 21];".</summary>
    private static (string, string[])[] Arrays(string dds, string path) =>
        Declaration()
            .Matches(dds)
            .Select(array =>
                (array.Groups["name"].Value, array.Groups["axis"].Captures.Select(axis => axis.Value).ToArray())
            )
            .ToArray()
            is { Length: > 0 } arrays
            ? arrays
            : throw new InputException($"{path} does not describe a grid. Is this an ERDDAP server?");

    /// <summary>A row of names, a row of units, and then the values.</summary>
    private static T[] Values<T>(SourceFile file, string name, Func<string, T?> parse)
        where T : struct
    {
        T?[] values = [.. Delimited.Rows(file.ReadText(), ',').Skip(2).Select(row => parse(row.Cells[0]))];
        return values.Length > 0 && values.All(value => value is not null)
            ? [.. values.OfType<T>()]
            : throw new InputException($"{file.Path} is not a list of each {name}.");
    }

    [GeneratedRegex(
        @"^ *[A-Za-z0-9]+ (?<name>[A-Za-z][A-Za-z0-9_]{0,100})(\[(?<axis>\w{1,100}) = [0-9]+\]){2,8};",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();
}
