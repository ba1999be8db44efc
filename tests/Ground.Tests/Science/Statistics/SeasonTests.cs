using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace ChlEdge.Ground.Tests.Science.Statistics;

public sealed class SeasonTests
{
    [Fact]
    public void Each_cells_system_is_solved_as_a_dense_solver_does() => Seeded.Check(5, random =>
        {
            int size = random.Next(1, 12),
                cells = CellSystems.Padded(11);
            Matrix<double>[] systems =
            [
                .. Enumerable
                    .Range(0, cells)
                    .Select(_ => Matrix<double>.Build.Dense(20, size, (_, _) => random.Gaussian()))
                    .Select(x => x.TransposeThisAndMultiply(x)),
            ];
            float[] ridge = [.. Enumerable.Range(1, size).Select(i => 0.5f * i)];
            float[] packed =
            [
                .. from i in Enumerable.Range(0, size)
                from j in Enumerable.Range(i, size - i)
                from system in systems
                select (float)system[i, j],
            ];
            var b = new Dense<float>(
                [.. Enumerable.Range(0, size * cells).Select(_ => (float)random.Gaussian())],
                size,
                cells
            );
            Dense<float> x = b.Clone();

            CellSystems.Solve(new(packed, packed.Length / cells, cells), ridge, x);

            Matrix<double> penalty = Matrix<double>.Build.DenseDiagonal(size, size, i => ridge[i]);
            Assert.All(Enumerable.Range(0, cells), cell =>
                Assert.InRange(
                    ((systems[cell] + penalty).Solve(b.Matrix().Column(cell)) - x.Matrix().Column(cell)).L2Norm(),
                    0,
                    1e-5
                )
            );
        });

    [Fact]
    public void The_cycle_is_recovered_even_in_a_season_that_clouds_always_hide_in_some_cells()
    {
        var random = new Random(1);
        SeaSeries series = Fields.Series(Fields.Water(10, 13), 120, 30.44, (image, cell) =>
            cell < 39 && image % 12 < 3
                ? double.NaN
                : Truth(15_000 + (image * 30.44), cell) + (0.05 * random.Gaussian())
        );

        (SeasonalCycle cycle, SeaSeries anomalies) = SeasonalCycle.Fit(series);

        Assert.InRange(
            series
                .All()
                .Select(place =>
                    cycle.At(series.Days[place.Image])[place.Cell] - (float)Truth(series.Days[place.Image], place.Cell)
                )
                .Rms(),
            0,
            0.01
        );
        Assert.InRange(anomalies.All().Select(anomalies.At).Where(float.IsFinite).Rms(), 0.05, 0.053);
        Assert.Equal(((0.3 * 0.3) + (0.1 * 0.1)) / 2, cycle.Variance(), 0.002);

        static double Truth(double day, int cell) => SyntheticSea.Season(day) + (cell / 100.0);
    }

    [Fact]
    public void The_spread_follows_a_restless_season_and_a_restless_coast()
    {
        var random = new Random(2);
        SeaSeries series = Fields.Series(Fields.Water(12, 12), 240, 365.2425 / 12, (image, cell) =>
            (image % 12 < 6 ? 3 : 1) * (cell < 72 ? 2 : 1) * random.Gaussian()
        );
        var season = new SeasonalSpread(series);
        float[] cells = CellSpread.Of(series);

        // The mean squares are (9 + 1) / 2 over the seasons, and (4 + 1) / 2 over the cells.
        Assert.Equal(5 * 2.5, season.Variance, 0.4);
        Assert.Equal(3 / Math.Sqrt(5), season.At(15_000 + 76), 0.05);
        Assert.Equal(1 / Math.Sqrt(5), season.At(15_000 + 259), 0.1);
        Assert.Equal(2 * Math.Sqrt(5), cells[..36].Average(), 0.15);
        Assert.Equal(Math.Sqrt(5), cells[^36..].Average(), 0.08);
    }
}
