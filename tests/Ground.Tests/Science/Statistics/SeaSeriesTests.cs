using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Tests.Science.Statistics;

public sealed class SeaSeriesTests
{
    [Fact]
    public void Sea_is_what_was_seen_a_fifth_as_often_as_the_best_pixel_and_chlorophyll_is_in_log10()
    {
        Image[] images =
        [
            .. Enumerable
                .Range(0, 10)
                .Select(day => SyntheticSea.Start.AddDays(day))
                .Select(
                    (time, day) =>
                        new Image(
                            time,
                            time,
                            [100, day < 2 ? 10 : float.NaN, day < 1 ? 10 : float.NaN, day < 5 ? -1 : 0.1f]
                        )
                ),
        ];

        var series = SeaSeries.From(new(Fields.Water(1, 4).Grid, Quantity.Chlorophyll, images));

        Assert.Equal([0, 1, 3], Enumerable.Range(0, series.Sea.Cells).Select(series.Sea.PixelOf));
        Assert.Equal([2, 1, float.NaN], series.Values[0].ToArray());
        Assert.Equal([2, 1, -1], series.CellMeans());
        Assert.Equal(1 / 3.0, series.Coverage(3), 12);
    }

    [Fact]
    public void The_gap_kernels_agree_with_plain_loops_at_every_length() => Seeded.Check(60, random =>
        {
            float[] field =
            [
                .. Enumerable
                    .Range(0, random.Next(40))
                    .Select(_ => random.Next(3) == 0 ? float.NaN : (float)random.Gaussian()),
            ];
            float[] values = new float[field.Length],
                seen = new float[field.Length],
                patched = [.. field.Select(_ => 7f)];

            GapKernels.Split(field, values, seen);
            GapKernels.Patch(field, patched, patched);

            Assert.Equal(
                field.Select(value => float.IsNaN(value) ? (0f, 0f, 7f) : (value, 1f, value)),
                values.Zip(seen, patched)
            );
            Assert.Equal(field.Count(float.IsFinite), GapKernels.Seen(field));
            Assert.Equal(field.Where(float.IsFinite).Sum(value => value * value), GapKernels.SumOfSquares(field), 1e-4);
        });

    [Fact]
    public void Folds_keep_whole_years_together()
    {
        int[] folds = Fields.Series(Fields.Water(1, 1), 72, 30.44, (_, _) => 0).Folds(4);

        Assert.Equal([0, 1, 2, 3, 0, 1], folds.Chunk(12).Select(year => Assert.Single(year.Distinct())));
    }

    [Theory]
    [InlineData(1.5, 1e-5)]
    [InlineData(4, 1e-5)]
    [InlineData(12, 0.01)]
    public void A_blur_is_the_Gaussian_mean_of_what_was_seen_on_any_coast(double sigma, double tolerance) =>
        Seeded.Check(3, random =>
        {
            int rows = random.Next(30, 50);
            int columns = random.Next(30, 50);
            bool[] water =
            [
                .. Enumerable
                    .Range(0, rows * columns)
                    .Select(pixel => Math.Abs((pixel / columns) - (pixel % columns)) < 12 && random.Next(10) > 0),
            ];
            var sea = new Sea(Fields.Water(rows, columns).Grid, water);
            float[] field =
            [
                .. Enumerable
                    .Range(0, sea.Cells)
                    .Select(cell => random.Next(4) == 0 ? float.NaN : (float)(random.Gaussian() + (cell / 300.0))),
            ];
            float[] blurred = new float[sea.Cells];

            new SeaBlur(sea, sigma).Mean(field, 0, blurred);

            foreach (int cell in Enumerable.Range(0, sea.Cells).Where(cell => cell % 7 == 0))
            {
                (double Weight, float Value)[] near =
                [
                    .. field
                        .Index()
                        .Where(other => !float.IsNaN(other.Item))
                        .Select(other =>
                            (
                                Tap(sea.PointOf(other.Index).X - sea.PointOf(cell).X)
                                    * Tap(sea.PointOf(other.Index).Y - sea.PointOf(cell).Y),
                                other.Item
                            )
                        ),
                ];
                Assert.Equal(
                    near.Sum(one => one.Weight * one.Value) / near.Sum(one => one.Weight),
                    blurred[cell],
                    tolerance
                );
            }

            double Tap(double offset) =>
                Math.Abs(offset) > Math.Ceiling(3 * sigma) ? 0 : Math.Exp(-offset * offset / (2 * sigma * sigma));
        });
}
