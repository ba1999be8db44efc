using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Ground.Science.Calibration.Matching;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Tests.Science.Calibration;

/// <summary>Small made-up archives on the equator, where a pixel is a square of 4.45 km.</summary>
internal static class MadeSea
{
    public const double StepDegrees = 0.04;

    public static DateTimeOffset Start { get; } = new(2015, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static Quantity Sst { get; } = new("sst", "degree_C", IsChlorophyll: false);

    /// <summary>Monthly composites, from a function of image, column and row.</summary>
    public static Archive Monthly(
        int images,
        int columns,
        int rows,
        Func<int, int, int, double> value,
        Quantity? quantity = null,
        double south = 0
    ) =>
        new(
            new(new(south, 10), StepDegrees, StepDegrees, rows, columns),
            quantity ?? Quantity.Chlorophyll,
            [
                .. Enumerable
                    .Range(0, images)
                    .Select(image => new Image(
                        Start.AddMonths(image),
                        Start.AddMonths(image + 1),
                        [
                            .. Enumerable
                                .Range(0, columns * rows)
                                .Select(pixel => (float)value(image, pixel % columns, pixel / columns)),
                        ]
                    )),
            ]
        );

    /// <summary>Five years of a seasonal cycle, two patterns that come and go, and white noise. The south-west corner is land.</summary>
    public static Archive Lively(int seed = 1, double noiseSd = 0.02, int images = 60)
    {
        var random = new Random(seed);
        (double West, double North)[] amplitudes =
        [
            .. Enumerable.Range(0, images).Select(_ => (0.2 * random.Gaussian(), 0.1 * random.Gaussian())),
        ];
        return Monthly(images, 16, 14, (image, x, y) =>
            x + y < 3
                ? double.NaN
                : double.Exp10(
                    (0.3 * double.SinPi(image / 6.0))
                        + (amplitudes[image].West * Math.Exp(-x * x / 100.0))
                        + (amplitudes[image].North * y / 10)
                        + (noiseSd * random.Gaussian())
                )
        );
    }

    public static GeoPoint At(this Archive archive, int column, int row) =>
        archive.Grid.Centre((row * archive.Grid.Columns) + column);

    /// <summary>Pairs values, given by image, column and row, with an archive.</summary>
    public static Matchups With(
        this Archive archive,
        IEnumerable<(int Image, int Column, int Row, double Value)> points
    ) =>
        Matcher.Match(
            Scenes.Of(archive),
            new(
                "table",
                archive.Quantity,
                [
                    .. points.Select(
                        (point, line) =>
                            new InSituRecord(
                                line,
                                archive.Images[point.Image].Time,
                                archive.At(point.Column, point.Row),
                                null,
                                point.Value
                            )
                    ),
                ],
                [],
                []
            ),
            MatchRules.Lenient
        );

    public static string Save(this Archive archive, string path)
    {
        GridWriter.Write(
            path,
            "made up",
            archive,
            Layer.Of(archive.Quantity, [.. archive.Images.Select(image => image.Values)])
        );
        return path;
    }

    public static Archive Load(string path, string? variable = null) =>
        ArchiveReader.Read(new([path], Variable: variable), NullLogger.Instance);

    public static Matrix<double> ToMatrix(this Dense<double> dense) =>
        Matrix<double>.Build.Dense(dense.Rows, dense.Columns, (i, j) => dense[i, j]);

    public static double[] Numbers(string text) =>
        [
            .. text.Split((char[])[' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
                .Select(word => double.Parse(word, System.Globalization.CultureInfo.InvariantCulture)),
        ];

    public static double[] R(string script) =>
        Numbers(Tool.Pipe(script, "Rscript", "--vanilla", "-").Succeeded().Output);

    public static void Near(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance || (double.IsNaN(a) && double.IsNaN(b)));

    public static IEnumerable<double> Wide(this IEnumerable<float> values) => values.Select(value => (double)value);

    public static void IsPng(string path) => Assert.Equal("PNG"u8, File.ReadAllBytes(path).AsSpan(1, 3));
}
