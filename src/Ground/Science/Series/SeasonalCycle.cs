using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Series;

/// <summary>
/// Each cell's mean and annual harmonics. The cycle of the whole sea comes first, then that of each neighbourhood, then
/// the cell's own, each fitted to what the last left. A season that clouds hide thus borrows from the larger scale.
/// </summary>
internal sealed class SeasonalCycle
{
    private const int Terms = HarmonicMoments.Terms;
    private const int Folds = 5;

    // A cell's mean is drawn towards the sea's by this many images' worth.
    private const float MeanRidge = 0.5f;

    private readonly Dense<float> _coefficients;

    private SeasonalCycle(Dense<float> coefficients) => _coefficients = coefficients;

    /// <summary>The mean over the year.</summary>
    public ReadOnlySpan<float> Mean => _coefficients[0];

    /// <summary>Fits the cycle, with the stiffness that best predicts years left out.</summary>
    /// <returns>The cycle, and each image's departure from a cycle fitted without it.</returns>
    public static (SeasonalCycle Cycle, SeaSeries Anomalies) Fit(SeaSeries series, CancellationToken cancel = default)
    {
        int[] folds = series.Folds(Folds);
        HarmonicMoments[] parts =
        [
            .. Enumerable
                .Range(0, Folds)
                .AsParallel()
                .AsOrdered()
                .Select(fold => HarmonicMoments.Of(series, image => folds[image] == fold)),
        ];
        HarmonicMoments[] without =
        [
            .. Enumerable
                .Range(0, Folds)
                .Select(fold => HarmonicMoments.Sum([.. parts.Where((_, other) => other != fold)])),
        ];
        (double Stiffness, double Error, Dense<float> Anomalies) best = (0, double.PositiveInfinity, default);
        Dense<float> spare = default;
        foreach (double stiffness in (double[])[64, 16, 4, 1, 0.25])
        {
            Dense<float> anomalies = spare.Rows > 0 ? spare : new(series.Count, series.Sea.Cells);
            double[] squares = new double[series.Count];
            Parallel.For(0, Folds, new() { CancellationToken = cancel }, fold =>
            {
                SeasonalCycle cycle = Solve(without[fold], stiffness);
                foreach (int image in Enumerable.Range(0, series.Count).Where(image => folds[image] == fold))
                {
                    cycle.Remove(series, image, anomalies[image]);
                    squares[image] = GapKernels.SumOfSquares(anomalies[image]);
                }
            });
            double error = squares.Sum();
            if (error >= best.Error)
            {
                break;
            }

            spare = best.Anomalies;
            best = (stiffness, error, anomalies);
        }

        return (Solve(HarmonicMoments.Sum(parts), best.Stiffness), series with { Values = best.Anomalies });
    }

    /// <summary>The field on a day, counted from 1970.</summary>
    public float[] At(double day)
    {
        float[] field = new float[_coefficients.Columns];
        RowKernels.AddCombination<float>(field, HarmonicMoments.Basis(day), _coefficients);
        return field;
    }

    /// <summary>The variance of the cycle about its mean, averaged over the sea.</summary>
    public double Variance() =>
        TensorPrimitives.SumOfSquares<float>(_coefficients.Span[_coefficients.Columns..])
        / (2.0 * _coefficients.Columns);

    /// <summary>The departures of some images from the cycle.</summary>
    public SeaSeries Anomalies(SeaSeries series)
    {
        var anomalies = new Dense<float>(series.Count, series.Sea.Cells);
        Parallel.For(0, series.Count, image => Remove(series, image, anomalies[image]));
        return series with { Values = anomalies };
    }

    private static SeasonalCycle Solve(HarmonicMoments moments, double stiffness)
    {
        SeaSeries series = moments.Series;
        int cells = series.Sea.Cells,
            width = moments.Products.Columns;
        Dense<float> coefficients = new(Terms, width),
            left = moments.Projections.Clone(),
            step = new(Terms, width);
        Dense<float> seaProducts = Average(moments.Products),
            seaStep = Average(left);

        // Penalties count in images. An archive of daily images needs more, since its images repeat each other.
        double penalty = stiffness * Math.Max(0.1, seaProducts[0, 0] / series.Count * Math.Sqrt(30 / series.StepDays));
        EliminateMeans(moments, seaProducts, seaStep);
        CellSystems.Solve(seaProducts, Penalties(1e-6, 0.02 * penalty), seaStep);
        for (int term = 0; term < Terms; term++)
        {
            step[term].Fill(seaStep[term, 0]);
        }

        Take();

        step.Clear();
        TensorPrimitives.Add(moments.Products[0], MeanRidge, step[0]);
        TensorPrimitives.Divide(left[0], step[0], step[0]);
        Take();

        left.CopyTo(step);
        HarmonicMoments.Pool(series.Sea, step);
        CellSystems.Solve(moments.NearProducts, Penalties(0.1, 0.25 * penalty), step);
        Take();

        left.CopyTo(step);
        CellSystems.Solve(moments.Products, Penalties(1, 8 * penalty), step);
        Take();
        return new(coefficients.Window(0, 0, Terms, cells).Clone());

        // Adds the step to each cell's cycle, and takes it out of what is left to explain there.
        void Take()
        {
            TensorPrimitives.Add(coefficients.Span, step.Span, coefficients.Span);
            CellSystems.SubtractProduct(left, moments.Products, step);
        }

        Dense<float> Average(Dense<float> rows)
        {
            var average = new Dense<float>(rows.Rows, CellSystems.Padded(1));
            for (int row = 0; row < rows.Rows; row++)
            {
                average[row, 0] = TensorPrimitives.Average<float>(rows[row][..cells]);
            }

            return average;
        }
    }

    /// <summary>
    /// Takes each cell's own mean out of the whole sea's equations, as a Schur complement. Otherwise the gradient towards
    /// the coast would pass for a season where clouds are seasonal.
    /// </summary>
    private static void EliminateMeans(HarmonicMoments moments, Dense<float> seaProducts, Dense<float> seaProjections)
    {
        // The first rows of the products pair the mean with each term.
        float[] shares = new float[moments.Products.Columns];
        for (int i = 0, pair = 0; i < Terms; i++)
        {
            TensorPrimitives.Add(moments.Products[0], MeanRidge, shares);
            TensorPrimitives.Divide(moments.Products[i], shares, shares);
            seaProjections[i, 0] -=
                TensorPrimitives.Dot<float>(shares, moments.Projections[0]) / moments.Series.Sea.Cells;
            for (int j = i; j < Terms; j++)
            {
                seaProducts[pair++, 0] -=
                    TensorPrimitives.Dot<float>(shares, moments.Products[j]) / moments.Series.Sea.Cells;
            }
        }
    }

    /// <summary>A ridge that grows with the square of the frequency.</summary>
    private static float[] Penalties(double mean, double wave) =>
        [
            .. Enumerable
                .Range(0, Terms)
                .Select(term => (term + 1) / 2)
                .Select(frequency => (float)(frequency == 0 ? mean : wave * frequency * frequency)),
        ];

    private void Remove(SeaSeries series, int image, Span<float> anomaly)
    {
        float[] basis = HarmonicMoments.Basis(series.Days[image]);
        TensorPrimitives.Negate<float>(basis, basis);
        series.Values[image].CopyTo(anomaly);
        RowKernels.AddCombination<float>(anomaly, basis, _coefficients);
    }
}
