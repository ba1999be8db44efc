using ChlEdge.Ground.Science.Calibration.Matching;
using ChlEdge.Ground.Science.Covariance;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace ChlEdge.Ground.Science.Calibration.Merging;

/// <summary>
/// How an image errs. Part of the error is patterned like the field itself. But haze or a drifting calibration leaves a broad
/// bias that the image's own texture says nothing of, so that has a term of its own.
/// </summary>
/// <param name="FieldScale">The first part's standard deviation, as a multiple of the field's.</param>
/// <param name="BiasSd">The standard deviation of the broad bias.</param>
/// <param name="BiasRangeKm">The range of its Gaussian correlation.</param>
/// <param name="SensorSd">The error of an in situ value.</param>
internal sealed record ImageErrorModel(double FieldScale, double BiasSd, double BiasRangeKm, double SensorSd)
{
    // More points sharpen four numbers very little, and cost their cube.
    private const int MostPoints = 400;

    // How far each number may stray from the first guess, as a standard deviation of its logarithm.
    private static readonly double[] Doubts = [1, 1, 0.7, 0.5];

    public string Describe(string units) =>
        $"Errors in {units}: {FieldScale:0.00} times that covariance, {(BiasSd > 0 ? $"a broad bias of {BiasSd:G2} over {BiasRangeKm:0} km, " : "")}and {SensorSd:G2} in an in situ value.";

    public Kriging Krige(FieldCovariance field, Pair[] pairs)
    {
        FieldCovariance error = field.Scaled(FieldScale);
        if (BiasSd > 0)
        {
            error = error with
            {
                Terms = [.. error.Terms, new(_ => BiasSd, new(CorrelationShape.Gaussian, BiasRangeKm))],
            };
        }

        return new(
            error,
            [.. pairs.Select(pair => pair.Cell)],
            [.. pairs.Select(pair => pair.Difference)],
            SensorSd * SensorSd
        );
    }

    /// <summary>The most probable model given the pairs, with this one as the prior. A few pairs hardly move it.</summary>
    public ImageErrorModel FittedTo(
        Pair[] pairs,
        Func<int, FieldCovariance> fieldOfImage,
        bool isSensorKnown,
        CancellationToken cancel
    )
    {
        int kept = Math.Min(MostPoints, pairs.Length);
        Pair[][] images =
        [
            .. Enumerable
                .Range(0, kept)
                .Select(i => pairs[i * pairs.Length / kept])
                .GroupBy(pair => pair.Image, (_, same) => same.ToArray()),
        ];
        double least = double.PositiveInfinity;
        ImageErrorModel best = this;
        try
        {
            Vector<double> start = Vector<double>.Build.Dense(isSensorKnown ? 3 : 4);
            NelderMeadSimplex.Minimum(
                ObjectiveFunction.Value(Loss),
                start,
                start + 0.7,
                convergenceTolerance: 1e-6,
                maximumIterations: 160
            );
        }
        catch (MaximumIterationsException)
        {
            // The best model so far is as good as the points can tell.
        }

        return best;

        double Loss(Vector<double> steps)
        {
            cancel.ThrowIfCancellationRequested();
            double[] factors = [.. steps.Select((step, i) => Math.Exp(Math.Clamp(step * Doubts[i], -8, 8))), 1];
            var model = new ImageErrorModel(
                FieldScale * factors[0],
                BiasSd * factors[1],
                BiasRangeKm * factors[2],
                SensorSd * factors[3]
            );

            // The offset keeps the loss from zero, where a relative tolerance would never be met.
            double loss =
                1e4
                + steps.DotProduct(steps)
                + images.Sum(image =>
                    model.Krige(fieldOfImage(image[0].Image), image).Deviance - (2 * image.Length * Math.Log(SensorSd))
                );
            if (loss < least)
            {
                least = loss;
                best = model;
            }

            return loss;
        }
    }
}
