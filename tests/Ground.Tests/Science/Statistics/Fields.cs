using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Tests.Science.Statistics;

/// <summary>Small series made from a formula, and plain comparisons of them.</summary>
internal static class Fields
{
    public static Sea Water(int rows, int columns) =>
        new(new(new(0, 60), 0.04, 0.04, rows, columns), [.. Enumerable.Repeat(true, rows * columns)]);

    /// <summary>From a function of the image and the cell.</summary>
    public static SeaSeries Series(Sea sea, int images, double stepDays, Func<int, int, double> value) =>
        new(
            sea,
            [.. Enumerable.Range(0, images).Select(image => 15_000 + (image * stepDays))],
            new(
                [.. Enumerable.Range(0, images * sea.Cells).Select(i => (float)value(i / sea.Cells, i % sea.Cells))],
                images,
                sea.Cells
            )
        );

    public static IEnumerable<(int Image, int Cell)> All(this SeaSeries series) =>
        Enumerable
            .Range(0, series.Count)
            .SelectMany(image => Enumerable.Range(0, series.Sea.Cells).Select(cell => (image, cell)));

    public static float At(this SeaSeries series, (int Image, int Cell) place) =>
        series.Values[place.Image, place.Cell];

    public static double Rms(this IEnumerable<float> errors) =>
        Math.Sqrt(errors.Average(error => (double)error * error));

    /// <summary>The share of the true values within 1.96 standard deviations of an estimate.</summary>
    public static double Coverage(
        FieldEstimates estimate,
        SeaSeries truth,
        IEnumerable<(int Image, int Cell)> places
    ) =>
        places.Average(place =>
            Math.Abs(estimate.Mean.At(place) - truth.At(place)) <= 1.96 * estimate.Sd[place.Image, place.Cell] ? 1 : 0
        );

    public static Matrix<double> Matrix(this Dense<double> dense) =>
        Matrix<double>.Build.Dense(dense.Rows, dense.Columns, (i, j) => dense[i, j]);

    public static Matrix<double> Matrix(this Dense<float> dense) =>
        Matrix<double>.Build.Dense(dense.Rows, dense.Columns, (i, j) => dense[i, j]);

    public static Dense<double> Dense(this Matrix<double> matrix) =>
        new(matrix.ToRowMajorArray(), matrix.RowCount, matrix.ColumnCount);

    public static string Save(this Archive archive, string path)
    {
        GridWriter.Write(
            path,
            "test",
            archive,
            Layer.Of(archive.Quantity, [.. archive.Images.Select(image => image.Values)])
        );
        return path;
    }

    public static Archive Read(string path, string? variable = null) =>
        ArchiveReader.Read(new([path], Variable: variable), NullLogger.Instance);
}
