using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Covariance.SpaceTime;

/// <summary>The correlation of the pairs of values in one bin of distance and time.</summary>
/// <param name="Km">Their mean distance.</param>
/// <param name="Lag">The steps between their images.</param>
/// <param name="Correlation">Their mean product over their mean square.</param>
/// <param name="Pairs">How many there were.</param>
internal readonly record struct LagPoint(double Km, int Lag, double Correlation, long Pairs);

/// <summary>The covariance of anomalies by distance and time lag: Dreano's appendix, equation 4, without its factor of 2.</summary>
/// <remarks>
/// All pairs would cost cells squared. Instead each of some anchor cells draws partners at all distances, and each such
/// pair is compared through the whole archive. Bins widen with distance, so the steep start of the curve is resolved.
/// </remarks>
/// <param name="Variance">The mean square anomaly.</param>
/// <param name="StepDays">The time that one lag stands for.</param>
/// <param name="Points">In order of lag and then of distance. No value is paired with itself.</param>
internal sealed record EmpiricalCovariance(double Variance, double StepDays, IReadOnlyList<LagPoint> Points)
{
    public const int UsualPairs = 60_000;

    private const double BinRatio = 1.35;
    private const int PartnersPerAnchor = 40;
    private const int Shares = 8;

    /// <param name="anomalies">Departures from the mean function, with their gaps.</param>
    /// <param name="mostLag">The longest lag, in steps.</param>
    /// <param name="job">The job.</param>
    /// <param name="pairs">About how many pairs of cells to draw.</param>
    public static EmpiricalCovariance Of(SeaSeries anomalies, int mostLag, Job job, int pairs = UsualPairs)
    {
        Sea sea = anomalies.Sea;
        Dense<float> histories = Histories(anomalies, mostLag);
        int[] anchors = anomalies.SpreadCells(pairs / PartnersPerAnchor);
        double pixelKm = sea.Grid.PixelKm,
            reachPixels = Math.Max(2, double.Hypot(Extent(sea.EastKm), Extent(sea.NorthKm)) / (2 * pixelKm));
        int bins = 2 + BinOf(reachPixels),
            partners = Math.Min(pairs / anchors.Length, 4 * sea.Cells);
        Sums[][] shares = job.Map("comparing pairs of cells", Shares, share =>
        {
            var sums = new Sums[bins * (mostLag + 1)];
            var random = new SplitMix((ulong)share);
            for (int anchor = share; anchor < anchors.Length; anchor += Shares)
            {
                GridPoint point = sea.PointOf(anchors[anchor]);
                Add(sums, anchors[anchor], anchors[anchor]);
                for (int partner = 0; partner < partners; partner++)
                {
                    double radius = Math.Pow(reachPixels, (partner + random.NextDouble()) / partners);
                    (double north, double east) = double.SinCosPi(2 * random.NextDouble());
                    Add(
                        sums,
                        anchors[anchor],
                        sea.CellAt(new GridPoint(point.X + (radius * east), point.Y + (radius * north)))
                    );
                }
            }

            return sums;
        });

        IEnumerable<LagPoint> points = Enumerable
            .Range(1, shares[0].Length - 1)
            .Select(index => (Lag: index / bins, Sums: shares.Select(share => share[index]).Aggregate((a, b) => a + b)))
            .Where(bin => bin.Sums.Squares > 0)
            .Select(bin => new LagPoint(
                bin.Sums.Km / bin.Sums.Pairs,
                bin.Lag,
                2 * bin.Sums.Products / bin.Sums.Squares,
                bin.Sums.Pairs
            ));
        int[] images = [.. Enumerable.Range(0, anomalies.Count)];
        double variance =
            images.Sum(image => GapKernels.SumOfSquares(anomalies.Values[image]))
            / Math.Max(1, images.Sum(image => (long)GapKernels.Seen(anomalies.Values[image])));
        return new(variance, anomalies.StepDays, [.. points]);

        void Add(Sums[] sums, int cell, int other)
        {
            double km =
                other < 0
                    ? 0
                    : double.Hypot(sea.EastKm[cell] - sea.EastKm[other], sea.NorthKm[cell] - sea.NorthKm[other]);
            int bin = other == cell ? 0 : Math.Min(bins - 1, 1 + BinOf(km / pixelKm));
            for (int lag = 0; lag <= mostLag && other >= 0; lag++)
            {
                sums[(lag * bins) + bin] += Compare(histories[cell][..^mostLag], histories[other][lag..], km);
            }
        }
    }

    private static int BinOf(double pixels) => (int)Math.Max(0, Math.Round(Math.Log(pixels, BinRatio)));

    private static double Extent(ReadOnlySpan<double> km) => TensorPrimitives.Max(km) - TensorPrimitives.Min(km);

    /// <summary>A row for each cell and a column for each step, with NaN for missing dates and as padding.</summary>
    private static Dense<float> Histories(SeaSeries anomalies, int mostLag)
    {
        int[] steps = new int[anomalies.Count];
        double stepDays = anomalies.StepDays;
        for (int image = 1; image < steps.Length; image++)
        {
            steps[image] =
                steps[image - 1]
                + (int)
                    Math.Clamp(
                        Math.Round((anomalies.Days[image] - anomalies.Days[image - 1]) / stepDays),
                        1,
                        mostLag + 1
                    );
        }

        var histories = new Dense<float>(anomalies.Sea.Cells, CellSystems.Padded(steps[^1] + 1) + mostLag);
        histories.Span.Fill(float.NaN);
        for (int first = 0; first < histories.Rows; first += CellBlocks.Width)
        {
            for (int image = 0; image < steps.Length; image++)
            {
                for (int cell = first; cell < Math.Min(histories.Rows, first + CellBlocks.Width); cell++)
                {
                    histories[cell, steps[image]] = anomalies.Values[image, cell];
                }
            }
        }

        return histories;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Sums Compare(ReadOnlySpan<float> first, ReadOnlySpan<float> second, double km)
    {
        Vector<float> products = default,
            squares = default,
            count = default;
        for (int i = 0; i < first.Length; i += Vector<float>.Count)
        {
            Vector<float> a = new(first[i..]),
                b = new(second[i..]),
                gap = Vector.IsNaN(a * b);
            products += Vector.AndNot(a * b, gap);
            squares += Vector.AndNot((a * a) + (b * b), gap);
            count += Vector.AndNot(Vector<float>.One, gap);
        }

        long pairs = (long)Vector.Sum(count);
        return new(Vector.Sum(products), Vector.Sum(squares), km * pairs, pairs);
    }

    private readonly record struct Sums(double Products, double Squares, double Km, long Pairs)
    {
        public static Sums operator +(Sums a, Sums b) =>
            new(a.Products + b.Products, a.Squares + b.Squares, a.Km + b.Km, a.Pairs + b.Pairs);
    }
}
