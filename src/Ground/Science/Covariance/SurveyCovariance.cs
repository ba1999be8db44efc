using System.Numerics.Tensors;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace ChlEdge.Ground.Science.Covariance;

/// <summary>A series' covariance in the form that a pack carries, sized so that it is honest on surveys of images that it has not seen.</summary>
/// <param name="Modes">A row for each mode, at one standard deviation.</param>
/// <param name="ResidualSd">The residual's standard deviation in each cell.</param>
/// <param name="Kernel">The residual's correlation.</param>
/// <param name="NoiseVariance">The satellite sensor's white noise, which the modes exclude and the nugget includes.</param>
internal sealed record SurveyCovariance(
    Dense<float> Modes,
    float[] ResidualSd,
    ExponentialKernel Kernel,
    double NoiseVariance
)
{
    private const int Folds = 4;
    private const int Trials = 160;

    // An image of the opposite season counts for this much beside one of the same season.
    private const double OffSeasonWeight = 0.4;

    // Seas and satellites change, so in sizing the covariance an image loses a factor e of its say in this time.
    private const double MemoryDays = 8 * SeaSeries.DaysPerYear;

    // The trials follow random tracks. A planner goes where the fit promises most, which is also where it most overstates.
    private const double PlannerMargin = 1.15;

    /// <summary>Fits the covariance for one time of year.</summary>
    public static SurveyCovariance For(SeriesCovariance series, double day, CancellationToken cancel = default)
    {
        SeaSeries clear = series.Departures;

        // Unbroken blocks of years, since patterns drift with the sea and the satellites, and the future is such a block.
        int[] folds = [.. Enumerable.Range(0, clear.Count).Select(image => image * Folds / clear.Count)];
        double[] weights = series.Weights(day, OffSeasonWeight);

        // The last fit leaves no fold out.
        Eofs[] fits =
        [
            .. Enumerable
                .Range(0, Folds + 1)
                .AsParallel()
                .AsOrdered()
                .WithCancellation(cancel)
                .Select(fold =>
                    series.Modes([.. weights.Select((weight, image) => folds[image] == fold ? 0 : weight)])
                ),
        ];
        var random = new SplitMix(1);
        int[] images = [.. Enumerable.Range(0, Trials).Select(trial => (int)((long)trial * clear.Count / Trials))];
        SurveyTrial[] trials =
        [
            .. images.Select(image => new SurveyTrial(clear.Sea, clear.Values[image], fits[folds[image]], random)),
        ];
        double[] says =
        [
            .. images.Select(image => weights[image] * Math.Exp((clear.Days[image] - clear.Days[^1]) / MemoryDays)),
        ];
        CovarianceShape shape = BestShape(trials, says, clear.Sea.Grid.PixelKm, cancel);

        (Dense<float> modes, float[] sd) = fits[^1];
        TensorPrimitives.Multiply(sd, (float)(PlannerMargin * shape.ResidualScale), sd);
        for (int mode = 0; mode < modes.Rows; mode++)
        {
            TensorPrimitives.Multiply(modes[mode], (float)shape.ScaleOf(mode), modes[mode]);
        }

        return new(modes, sd, shape.Kernel, series.NoiseVariance);
    }

    private static CovarianceShape BestShape(
        SurveyTrial[] trials,
        double[] weights,
        double pixelKm,
        CancellationToken cancel
    )
    {
        double[] losses = new double[trials.Length];
        double least = double.PositiveInfinity;
        CovarianceShape best = default;
        try
        {
            Vector<double> start = Vector<double>.Build.Dense(5),
                steps = Vector<double>.Build.Dense([-0.3, 0.3, 0.3, 0.7, 1]);
            NelderMeadSimplex.Minimum(
                ObjectiveFunction.Value(Loss),
                start,
                steps,
                convergenceTolerance: 3e-5,
                maximumIterations: 200
            );
        }
        catch (MaximumIterationsException)
        {
            // The best shape so far is as good as the data can tell.
        }

        return best;

        double Loss(Vector<double> x)
        {
            var kernel = new ExponentialKernel(
                Math.Min(1e4, 8 * pixelKm * Math.Exp(x[3])),
                1 / (1 + Math.Exp(3 - x[4]))
            );
            var shape = new CovarianceShape(Math.Exp(x[0]), x[1] / 2, 1.3 * Math.Exp(x[2]), kernel);
            Parallel.For(0, trials.Length, new() { CancellationToken = cancel }, trial =>
                losses[trial] = trials[trial].Loss(shape)
            );

            // A faint pull towards the start settles what the trials leave open. The offset suits the relative tolerance.
            double loss = 20 + (TensorPrimitives.Dot(losses, weights) / weights.Sum()) + (0.001 * x.DotProduct(x));
            if (loss < least)
            {
                least = loss;
                best = shape;
            }

            return loss;
        }
    }
}
