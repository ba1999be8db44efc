using System.Numerics.Tensors;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Ground.Science.Calibration.Merging;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.Calibration.Siting;

/// <summary>Later images rebuilt from their values at the sensors alone. Errors are root mean squares on the scenes' scale.</summary>
/// <param name="Images">How many were rebuilt.</param>
/// <param name="SeasonalError">The error of the seasonal cycle, with no sensor.</param>
/// <param name="Error">The error with the chosen sensors.</param>
/// <param name="RandomErrors">The errors with sensors at random, in rising order.</param>
internal sealed record SiteTrial(int Images, double SeasonalError, double Error, double[] RandomErrors)
{
    private const int Draws = 500;

    /// <summary>The percentage of random networks that did worse.</summary>
    public double BeatsPercent => 100.0 * RandomErrors.Count(error => error > Error) / RandomErrors.Length;

    public double MedianRandomError => RandomErrors[RandomErrors.Length / 2];

    public static SiteTrial Run(SiteChoice choice, SeasonalCycle cycle, Archive archive, CancellationToken cancel)
    {
        SiteSettings settings = choice.Settings;
        float[][] anomalies =
        [
            .. archive
                .Images.Where(image =>
                    image.Time >= settings.TestFrom && image.Time.Month == (settings.Month ?? image.Time.Month)
                )
                .Select(image => Anomaly(choice.Scenes, cycle, image))
                .Where(field => field.Any(float.IsFinite)),
        ];
        if (anomalies.Length == 0)
        {
            throw new InputException(
                $"no image from {settings.TestFrom:yyyy-MM-dd} on shows the sea{(settings.Month is null ? "" : " in that month")}. Give an earlier --test-from."
            );
        }

        var random = new SplitMix((ulong)settings.Seed);
        int[][] draws =
        [
            .. Enumerable
                .Range(0, Draws)
                .Select(_ =>
                    Array.ConvertAll(choice.Places.Draw(settings.Count, random), place => choice.Places.Cells[place])
                ),
        ];
        return new(
            anomalies.Length,
            ErrorOf(choice, anomalies, []),
            ErrorOf(choice, anomalies, [.. choice.Existing, .. choice.Cells]),
            [
                .. draws
                    .AsParallel()
                    .WithCancellation(cancel)
                    .Select(cells => ErrorOf(choice, anomalies, [.. choice.Existing, .. cells]))
                    .Order(),
            ]
        );
    }

    private static float[] Anomaly(Scenes scenes, SeasonalCycle cycle, Image image)
    {
        float[] expected = cycle.At(SeaSeries.DaysOf(image.Time));
        return
        [
            .. scenes.Sea.ToField(image.Values).Select((value, cell) => (float)scenes.Scale.Of(value) - expected[cell]),
        ];
    }

    /// <summary>The error of the images as they are rebuilt from some sensors.</summary>
    private static double ErrorOf(SiteChoice choice, float[][] anomalies, int[] sensors)
    {
        Dense<double> cross = choice.Field.Between(sensors, [.. Enumerable.Range(0, choice.Scenes.Sea.Cells)]);
        double squares = 0;
        long count = 0;
        double[] rebuilt = new double[choice.Scenes.Sea.Cells];
        foreach (float[] anomaly in anomalies)
        {
            // A sensor under cloud has no true value to report.
            int[] seen = [.. sensors.Where(cell => float.IsFinite(anomaly[cell]))];
            double[] weights = new Kriging(
                choice.Field,
                seen,
                [.. seen.Select(cell => (double)anomaly[cell])],
                choice.SensorSd * choice.SensorSd
            ).Weights;
            Array.Clear(rebuilt);
            for (int i = 0; i < seen.Length; i++)
            {
                TensorPrimitives.MultiplyAdd(cross[Array.IndexOf(sensors, seen[i])], weights[i], rebuilt, rebuilt);
            }

            for (int cell = 0; cell < rebuilt.Length; cell++)
            {
                double error = anomaly[cell] - rebuilt[cell];
                if (double.IsFinite(error))
                {
                    squares += error * error;
                    count++;
                }
            }
        }

        return Math.Sqrt(squares / count);
    }
}
