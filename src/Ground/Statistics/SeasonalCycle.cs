using System.Numerics.Tensors;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Statistics;

/// <summary>
/// Each cell's mean and annual harmonics. The cycle of the whole sea comes first, then that of each neighbourhood, then
/// the cell's own, each fitted to what the last left. A season that clouds hide thus borrows from the larger scale.
/// </summary>
internal sealed class SeasonalCycle
{
    // Five harmonics can follow a monsoon's onset. The penalty keeps them from following noise.
    private const int Harmonics = 5;
    private const int Terms = (2 * Harmonics) + 1;
    private const int Pairs = Terms * (Terms + 1) / 2;
    private const int Folds = 5;
    private const double NeighbourhoodPixels = 4;

    private readonly Dense<float> _coefficients;

    private SeasonalCycle(Dense<float> coefficients) => _coefficients = coefficients;

    /// <summary>The mean over the year.</summary>
    public ReadOnlySpan<float> Mean => _coefficients[0];

    /// <summary>Fits the cycle, with the stiffness that best predicts years left out.</summary>
    /// <returns>The cycle, and each image's departure from a cycle fitted without it.</returns>
    public static (SeasonalCycle Cycle, SeaSeries Anomalies) Fit(SeaSeries series, CancellationToken cancel = default)
    {
        int[] folds = series.Folds(Folds);
        Moments[] without = [.. Enumerable.Range(0, Folds).AsParallel().AsOrdered().Select(fold => new Moments(series, image => folds[image] != fold))];
        (double Stiffness, double Error, Dense<float> Anomalies) best = (0, double.PositiveInfinity, default);
        foreach (double stiffness in (double[])[64, 16, 4, 1, 0.25])
        {
            Dense<float> anomalies = series.Values.Clone();
            Parallel.For(0, Folds, new() { CancellationToken = cancel }, fold =>
            {
                SeasonalCycle cycle = Solve(without[fold], stiffness);
                foreach (int image in Enumerable.Range(0, series.Count).Where(image => folds[image] == fold))
                {
                    TensorPrimitives.Subtract(anomalies[image], cycle.At(series.Days[image]), anomalies[image]);
                }
            });
            double error = 0;
            foreach (float anomaly in anomalies.Span)
            {
                error += float.IsNaN(anomaly) ? 0 : anomaly * anomaly;
            }

            if (error >= best.Error)
            {
                break;
            }

            best = (stiffness, error, anomalies);
        }

        return (Solve(new Moments(series, _ => true), best.Stiffness), series with { Values = best.Anomalies });
    }

    /// <summary>The field on a day, counted from 1970.</summary>
    public float[] At(double day)
    {
        float[] field = new float[_coefficients.Columns];
        RowKernels.AddCombination<float>(field, Basis(day), _coefficients);
        return field;
    }

    /// <summary>The variance of the cycle about its mean, averaged over the sea.</summary>
    public double Variance() => TensorPrimitives.SumOfSquares<float>(_coefficients.Span[_coefficients.Columns..]) / (2.0 * _coefficients.Columns);

    private static float[] Basis(double day)
    {
        float[] basis = new float[Terms];
        basis[0] = 1;
        for (int k = 1; k <= Harmonics; k++)
        {
            (double sin, double cos) = double.SinCosPi(2 * k * day / SeaSeries.DaysPerYear);
            (basis[(2 * k) - 1], basis[2 * k]) = ((float)cos, (float)sin);
        }

        return basis;
    }

    private static SeasonalCycle Solve(Moments moments, double stiffness)
    {
        int cells = moments.Products.Columns;
        Dense<float> coefficients = new(Terms, cells), left = moments.Projections.Clone();
        var system = new Dense<double>(Terms, Terms);
        double[] step = new double[Terms];

        // Penalties count in images. An archive of daily images needs more, since its images repeat each other.
        double penalty = stiffness * moments.ImagesPerMonth;
        Dense<float> total = new(Terms, 1);
        for (int term = 0; term < Terms; term++)
        {
            total[term, 0] = TensorPrimitives.Average<float>(left[term]);
        }

        Step(moments.SeaProducts, total, 0, 1e-6, 0.02 * penalty);
        for (int cell = 0; cell < cells; cell++)
        {
            Take(cell);
        }

        // Each cell's own mean goes next, or the gradient towards the coast would pass for a season where clouds are seasonal.
        for (int cell = 0; cell < cells; cell++)
        {
            Array.Clear(step);
            step[0] = left[0, cell] / (moments.Products[0, cell] + 0.5);
            Take(cell);
        }

        Dense<float> near = left.Clone();
        var blur = new SeaBlur(moments.Series.Sea, NeighbourhoodPixels);
        for (int term = 0; term < Terms; term++)
        {
            blur.Sum(near[term]);
        }

        for (int cell = 0; cell < cells; cell++)
        {
            Step(moments.NearProducts, near, cell, 0.1, 0.25 * penalty);
            Take(cell);
            Step(moments.Products, left, cell, 1, 8 * penalty);
            Take(cell);
        }

        return new(coefficients);

        // A ridge regression whose penalty grows with the square of the frequency.
        void Step(Dense<float> products, Dense<float> projections, int cell, double meanPenalty, double wavePenalty)
        {
            for (int i = 0, pair = 0; i < Terms; i++)
            {
                for (int j = i; j < Terms; j++)
                {
                    system[i, j] = products[pair++, cell];
                }

                int frequency = (i + 1) / 2;
                system[i, i] += i == 0 ? meanPenalty : wavePenalty * frequency * frequency;
                step[i] = projections[i, cell];
            }

            if (Cholesky.TryFactor(system))
            {
                Cholesky.Solve<double>(system, step);
            }
            else
            {
                Array.Clear(step);
            }
        }

        // Adds the step to a cell's cycle, and takes it out of what is left to explain there.
        void Take(int cell)
        {
            for (int i = 0, pair = 0; i < Terms; i++)
            {
                coefficients[i, cell] += (float)step[i];
                for (int j = i; j < Terms; j++)
                {
                    float product = moments.Products[pair++, cell];
                    left[i, cell] -= product * (float)step[j];
                    left[j, cell] -= j == i ? 0 : product * (float)step[i];
                }
            }
        }
    }

    /// <summary>Each cell's normal equations over some of the images: a column for each cell.</summary>
    private sealed class Moments
    {
        public Moments(SeaSeries series, Func<int, bool> includes)
        {
            Series = series;
            int cells = series.Sea.Cells;
            (Products, Projections, SeaProducts) = (new(Pairs, cells), new(Terms, cells), new(Pairs, 1));
            foreach (int[] images in Enumerable.Range(0, series.Count).Where(includes).Chunk(64))
            {
                Dense<float> seen = new(images.Length, cells), values = new(images.Length, cells);
                Dense<float> bases = new(images.Length, Terms), pairs = new(images.Length, Pairs);
                for (int row = 0; row < images.Length; row++)
                {
                    float[] basis = Basis(series.Days[images[row]]);
                    basis.CopyTo(bases[row]);
                    basis.SelectMany((first, i) => basis.Skip(i).Select(second => first * second)).ToArray().CopyTo(pairs[row]);
                    for (int cell = 0; cell < cells; cell++)
                    {
                        float value = series.Values[images[row], cell];
                        (seen[row, cell], values[row, cell]) = float.IsNaN(value) ? (0, 0) : (1, value);
                    }
                }

                MatrixProduct.Add(Products, 1, pairs, seen, Transpose.Left);
                MatrixProduct.Add(Projections, 1, bases, values, Transpose.Left);
            }

            NearProducts = Products.Clone();
            var blur = new SeaBlur(series.Sea, NeighbourhoodPixels);
            for (int pair = 0; pair < Pairs; pair++)
            {
                SeaProducts[pair, 0] = TensorPrimitives.Average<float>(Products[pair]);
                blur.Sum(NearProducts[pair]);
            }

            ImagesPerMonth = Math.Max(0.1, SeaProducts[0, 0] / series.Count * Math.Sqrt(30 / series.StepDays));
        }

        public SeaSeries Series { get; }

        public Dense<float> Products { get; }

        public Dense<float> Projections { get; }

        public Dense<float> NearProducts { get; }

        public Dense<float> SeaProducts { get; }

        public double ImagesPerMonth { get; }
    }
}
