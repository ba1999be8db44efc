using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Regions;

/// <summary>
/// A mixture of Gaussians with full covariances, fitted by EM. A Gaussian's log density is linear in the terms
/// 1, x and x x', and the sums of those terms are all that its fit needs. So each half of EM is one matrix product.
/// </summary>
/// <param name="Coefficients">A row for each component: what multiplies each term in the log of its weight times its density.</param>
/// <param name="LogLikelihood">Of the points that it was fitted to, per point.</param>
internal sealed record GaussianMixture(Dense<double> Coefficients, double LogLikelihood)
{
    private const int MostRounds = 200;
    private const double Tolerance = 1e-5;

    // Added to each variance, as a share of the points' own, so that no component can collapse onto a few equal points.
    private const double Ridge = 1e-5;

    /// <summary>The likeliest of several fits, each started from K-means. Points are rows.</summary>
    public static GaussianMixture Fit(
        Dense<float> points,
        int count,
        int starts,
        ulong seed,
        CancellationToken cancel = default
    )
    {
        Dense<double> terms = Terms(points);
        double ridge = 1e-12 + (Ridge * TensorPrimitives.SumOfSquares<float>(points.Span) / points.Rows);
        var fits = new GaussianMixture[starts];
        Parallel.For(0, starts, new() { CancellationToken = cancel }, start =>
        {
            var rough = KMeans.Fit(points, count, 2, (seed << 8) + (ulong)start, cancel);
            var shares = new Dense<double>(rough.Centres.Rows, points.Rows);
            for (int point = 0; point < points.Rows; point++)
            {
                shares[rough.Labels[point], point] = 1;
            }

            fits[start] = Climb(terms, shares, points.Columns, ridge);
        });
        return fits.MaxBy(fit => fit.LogLikelihood)!;
    }

    /// <summary>Each point's likeliest component.</summary>
    public int[] Classify(Dense<float> points)
    {
        const int Batch = 4096;
        List<int> labels = new(points.Rows);
        for (int first = 0; first < points.Rows; first += Batch)
        {
            Dense<double> scores = MatrixProduct.Of(
                Coefficients,
                Terms(points.Window(first, 0, Math.Min(Batch, points.Rows - first), points.Columns))
            );
            labels.AddRange(
                Enumerable
                    .Range(0, scores.Columns)
                    .Select(point => Enumerable.Range(0, scores.Rows).MaxBy(component => scores[component, point]))
            );
        }

        return [.. labels];
    }

    private static GaussianMixture Climb(Dense<double> terms, Dense<double> shares, int dimensions, double ridge)
    {
        var coefficients = new Dense<double>(shares.Rows, terms.Rows);
        double likelihood = double.NegativeInfinity,
            gain = double.PositiveInfinity;
        for (int round = 0; round < MostRounds && gain > Tolerance; round++)
        {
            Dense<double> sums = MatrixProduct.Of(shares, terms, Transpose.Right);
            for (int component = 0; component < sums.Rows; component++)
            {
                Maximise(sums[component], terms.Columns, dimensions, ridge, coefficients[component]);
            }

            shares.Clear();
            MatrixProduct.Add(shares, 1, coefficients, terms);
            double next = Normalise(shares);
            gain = next - likelihood;
            likelihood = next;
        }

        return new(coefficients, likelihood);
    }

    /// <summary>A column for each point: 1, then each coordinate, then the product of each pair.</summary>
    private static Dense<double> Terms(Dense<float> points)
    {
        int dimensions = points.Columns;
        var terms = new Dense<double>((dimensions + 1) * (dimensions + 2) / 2, points.Rows);
        terms[0].Fill(1);
        for (int point = 0; point < points.Rows; point++)
        {
            for (int i = 0; i < dimensions; i++)
            {
                terms[1 + i, point] = points[point, i];
            }
        }

        foreach ((int i, int j, int term) in Pairs(dimensions))
        {
            TensorPrimitives.Multiply(terms[1 + i], terms[1 + j], terms[term]);
        }

        return terms;
    }

    private static IEnumerable<(int I, int J, int Term)> Pairs(int dimensions) =>
        Enumerable
            .Range(0, dimensions)
            .SelectMany(i => Enumerable.Range(i, dimensions - i), (i, j) => (i, j))
            .Select((pair, at) => (pair.i, pair.j, 1 + dimensions + at));

    private static void Maximise(
        ReadOnlySpan<double> sums,
        int points,
        int dimensions,
        double ridge,
        Span<double> coefficients
    )
    {
        double size = sums[0] + 1e-12;
        double[] mean = new double[dimensions];
        TensorPrimitives.Divide(sums.Slice(1, dimensions), size, mean);
        var covariance = new Dense<double>(dimensions, dimensions);
        foreach ((int i, int j, int term) in Pairs(dimensions))
        {
            covariance[i, j] = (sums[term] / size) - (mean[i] * mean[j]) + (i == j ? ridge : 0);
        }

        Dense<double> precision = PositiveDefinite.Inverse(covariance, out double logDeterminant);
        Span<double> linear = coefficients.Slice(1, dimensions);
        linear.Clear();
        RowKernels.AddCombination<double>(linear, mean, precision);
        coefficients[0] =
            Math.Log(size / points)
            - (0.5 * ((dimensions * Math.Log(Math.Tau)) + logDeterminant + TensorPrimitives.Dot<double>(linear, mean)));
        foreach ((int i, int j, int term) in Pairs(dimensions))
        {
            coefficients[term] = (i == j ? -0.5 : -1) * precision[i, j];
        }
    }

    /// <summary>Turns each column of log densities into shares that add up to 1, and returns the mean log of their total.</summary>
    private static double Normalise(Dense<double> shares)
    {
        double[] peak = shares[0].ToArray(),
            total = new double[shares.Columns];
        for (int component = 1; component < shares.Rows; component++)
        {
            TensorPrimitives.Max(peak, shares[component], peak);
        }

        for (int component = 0; component < shares.Rows; component++)
        {
            // The floor keeps clear of subnormal numbers, which are slow.
            Span<double> row = shares[component];
            TensorPrimitives.Subtract(row, peak, row);
            TensorPrimitives.Max(row, -100, row);
            TensorPrimitives.Exp(row, row);
            TensorPrimitives.Add(total, row, total);
        }

        for (int component = 0; component < shares.Rows; component++)
        {
            TensorPrimitives.Divide(shares[component], total, shares[component]);
        }

        TensorPrimitives.Log<double>(total, total);
        return (peak.Sum() + total.Sum()) / shares.Columns;
    }
}
