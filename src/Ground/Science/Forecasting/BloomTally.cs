using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;
using MathNet.Numerics.Distributions;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>How well extreme blooms were foretold. A case is one region in one image, and a warning is a probability of a half or more.</summary>
/// <param name="Cases">How many there were.</param>
/// <param name="Hits">Blooms with a warning.</param>
/// <param name="Misses">Blooms without.</param>
/// <param name="FalseAlarms">Warnings without a bloom.</param>
/// <param name="Brier">The mean squared difference between the probability and the outcome.</param>
internal sealed record BloomSkill(int Cases, int Hits, int Misses, int FalseAlarms, double Brier)
{
    public static BloomSkill Of(IReadOnlyList<(double Probability, bool Bloom)> cases) =>
        new(
            cases.Count,
            cases.Count(one => one is (>= 0.5, true)),
            cases.Count(one => one is (< 0.5, true)),
            cases.Count(one => one is (>= 0.5, false)),
            cases.Sum(one => Math.Pow(one.Probability - (one.Bloom ? 1 : 0), 2)) / Math.Max(1, cases.Count)
        );
}

/// <summary>Scores forecasts of extreme blooms: a region's mean above the highest tenth of its training images.</summary>
internal sealed class BloomTally
{
    private const double Quantile = 0.9;

    private readonly List<(double, bool)> _forecast = [];
    private readonly List<(double, bool)> _seasonal = [];

    public BloomSkill Forecast => BloomSkill.Of(_forecast);

    /// <summary>The same for the seasonal cycle alone.</summary>
    public BloomSkill Seasonal => BloomSkill.Of(_seasonal);

    /// <param name="origin">Models with regions.</param>
    /// <param name="expected">The anomaly that the forecast expected of each image, from the first up to the last to be scored.</param>
    public void Add(FittedModels origin, Dense<float> expected)
    {
        AnomalyHistory history = origin.History;
        RegionalForecast regional = origin.Regional!;
        var cycle = new Dense<float>(expected.Rows, history.Cells);
        Parallel.For(0, cycle.Rows, image => origin.Cycle.At(history.Anomalies.Days[image]).CopyTo(cycle[image]));
        Dense<float> usual = origin.Regions!.Means(cycle),
            foretold = origin.Regions.Means(expected),
            observed = regional.Observed;
        for (int region = 0; region < usual.Columns; region++)
        {
            int[] seen =
            [
                .. Enumerable
                    .Range(0, expected.Rows)
                    .Where(image => regional.Coverage[image, region] >= RegionalForecast.LeastCoverage),
            ];
            int[] training = [.. seen.TakeWhile(image => image < history.Training)];
            if (training.Length < 10)
            {
                continue;
            }

            double threshold = training.Select(Level).Order().ElementAt((int)(Quantile * (training.Length - 1)));
            Score(_forecast, image => foretold[image, region]);
            Score(_seasonal, _ => 0);

            double Level(int image) => usual[image, region] + observed[image, region];

            void Score(List<(double, bool)> cases, Func<int, double> anomaly)
            {
                double sd =
                    CellSpread.Least
                    + Math.Sqrt(
                        training.Average(image =>
                            Math.Pow((observed[image, region] - anomaly(image)) / history.Season[image], 2)
                        )
                    );
                cases.AddRange(
                    seen.Skip(training.Length)
                        .Select(image =>
                            (
                                Normal.CDF(
                                    threshold,
                                    sd * history.Season[image],
                                    usual[image, region] + anomaly(image)
                                ),
                                Level(image) > threshold
                            )
                        )
                );
            }
        }
    }
}
