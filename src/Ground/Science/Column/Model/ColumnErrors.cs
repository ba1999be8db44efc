using ChlEdge.Ground.Science.Column.Assimilation;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Column.Model;

/// <summary>The errors that EM starts from. A few hundred observations cannot fill a full Q, so it is built of smooth shapes.</summary>
internal static class ColumnErrors
{
    // Standard deviations in log10. The model's are those of a month.
    private const double ModelSd = 0.1;
    private const double UpwellingSd = 0.4;
    private const double MixedLayerSd = 0.1;
    private const double SatelliteSd = 0.05;
    private const double ProfileSd = 0.2;

    // The model can misplace the deep maximum by tens of metres, and images tell EM nothing of that. A small error there would make the filter ignore profiles.
    private const double DeepPlanktonSd = 0.3;
    private const double DeepM = 60;
    private const double MonthDays = 30;
    private const int ClimateSamples = 73;

    private static readonly (double DepthM, double WidthM)[] Bumps = [(0, 30), (45, 18), (80, 20), (125, 30)];
    private static readonly Pool[][] ErringTogether =
    [
        [Pool.Phytoplankton, Pool.Chlorophyll],
        [Pool.Nutrient],
        [Pool.Zooplankton],
    ];

    /// <summary>The first guess, and the covariance of the free column over a year, which is the hybrid filter's static part.</summary>
    public static (ErrorModel Guess, Dense<double> Climate) For(WaterColumn column, double startDay)
    {
        Dense<double> year = column.FreeRun([
            .. Enumerable
                .Range(0, ClimateSamples)
                .Select(sample => startDay + (sample * SeaSeries.DaysPerYear / ClimateSamples)),
        ]);
        double[] start = year[0].ToArray();
        Dense<double> climate = Gaussian.Centre(year).Covariance,
            patterns = Patterns(),
            q = Matrices.Diagonal(patterns.Rows, ModelSd * ModelSd / MonthDays);
        foreach (int row in Enumerable.Range(0, Bumps.Length).Where(bump => Bumps[bump].DepthM > DeepM))
        {
            q[row, row] = DeepPlanktonSd * DeepPlanktonSd / MonthDays;
        }

        q[q.Rows - 2, q.Rows - 2] = UpwellingSd * UpwellingSd / MonthDays;
        q[q.Rows - 1, q.Rows - 1] = MixedLayerSd * MixedLayerSd / MonthDays;

        Dense<double> initial = climate.Clone();
        MatrixProduct.Add(initial, MonthDays, patterns, MatrixProduct.Of(q, patterns), Transpose.Left);
        double[] r = new double[CycleBuilder.Instruments];
        r[CycleBuilder.Satellite] = SatelliteSd * SatelliteSd;
        r[CycleBuilder.Profile] = ProfileSd * ProfileSd;
        r[CycleBuilder.Statistical] = 1;
        return (new(new(start, initial), patterns, q, r), climate);
    }

    /// <summary>The standard deviation that the model's error adds to one element in a month.</summary>
    public static double MonthlySd(ErrorModel errors, int element) =>
        Math.Sqrt(
            MonthDays
                * MatrixProduct.Of(errors.Patterns, MatrixProduct.Of(errors.Q, errors.Patterns), Transpose.Left)[
                    element,
                    element
                ]
        );

    private static Dense<double> Patterns()
    {
        var patterns = new Dense<double>((ErringTogether.Length * Bumps.Length) + 2, WaterColumn.StateSize);
        for (int row = 0; row < patterns.Rows - 2; row++)
        {
            (double depthM, double widthM) = Bumps[row % Bumps.Length];
            foreach (Pool pool in ErringTogether[row / Bumps.Length])
            {
                foreach (int layer in Layers.All)
                {
                    patterns[row, pool.In(layer)] = Math.Exp(
                        -0.5 * Math.Pow((Layers.MiddleM(layer) - depthM) / widthM, 2)
                    );
                }
            }
        }

        patterns[patterns.Rows - 2, WaterColumn.UpwellingElement] = 1;
        patterns[patterns.Rows - 1, WaterColumn.MixedLayerElement] = 1;
        return patterns;
    }
}
