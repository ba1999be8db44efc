using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Science.Packing;

/// <summary>The fast and slow layers that best explain some daily anomalies.</summary>
internal static class LayerFit
{
    private const int Samples = 160;
    private const int MostSteps = 40;

    // A sea that never changed in the images is not taken to be certain.
    private const double LeastSdLog10 = 0.02;

    // No two cells are quite alike, which also keeps the anchors' correlation well conditioned.
    private const double LeastNugget = 1e-3;

    // The first guesses, which also hold what the images leave open to within a factor of about e.
    private const double GuessWeight = 2;
    private const double SmallPixels = 4;
    private const double LargePixels = 35;
    private const double ContrastPixels = 12;
    private const double FastDays = 1.5;
    private const double SlowDays = 20;
    private const double Nugget = 0.02;

    public static DailyModel Of(SeaSeries anomalies, float[] usualLog10, CancellationToken cancel)
    {
        float[] sd = VariabilityMap.Of(anomalies, usualLog10);
        SeaSeries relative = CellSpread.Divide(anomalies, sd, [.. anomalies.Days.Select(_ => 1f)]);
        double rootMeanSquare = Math.Max(1e-4, RootMeanSquare(relative));
        TensorPrimitives.Divide(relative.Values.Span, (float)rootMeanSquare, relative.Values.Span);
        var fitted = new LayerParameters(Search(relative, usualLog10, sd, cancel));

        ResidualLayer[] layers =
        [
            .. Enumerable
                .Range(0, LayerParameters.Layers)
                .Select(layer => LayerOf(fitted, layer))
                .OrderBy(layer => layer.DecayDays),
        ];
        ResidualLayer fast = layers[0];
        ResidualLayer slow = WithDoubtAboutTheMean(layers[1], anomalies.Days[^1] - anomalies.Days[0] + 1);
        double variance = fast.Variance + slow.Variance;
        TensorPrimitives.Multiply(sd, (float)Math.Clamp(rootMeanSquare * Math.Sqrt(variance), LeastSdLog10, 1), sd);
        TensorPrimitives.Clamp(sd, Plausible.LeastSdLog10, Plausible.MostSdLog10, sd);
        var scales = new TimeScales(
            fast with
            {
                Variance = fast.Variance / variance,
            },
            slow with
            {
                Variance = slow.Variance / variance,
            },
            usualLog10
        );
        return new(anomalies.Sea, scales, OnePace.Of(anomalies.Sea, scales, sd));
    }

    /// <summary>
    /// The standard deviation of the usual field over the sea, but no less than chance would give it.
    /// </summary>
    public static double Contrast(float[] usualLog10) => Math.Max(0.05, TensorPrimitives.StdDev<float>(usualLog10));

    private static double RootMeanSquare(SeaSeries series) =>
        Math.Sqrt(GapKernels.SumOfSquares(series.Values.Span) / Math.Max(1, GapKernels.Seen(series.Values.Span)));

    private static double[] Search(SeaSeries series, float[] usualLog10, float[] sd, CancellationToken cancel)
    {
        var random = new SplitMix(1);
        LikelihoodSample[] samples =
        [
            .. Centres(sd).Select(centre => new LikelihoodSample(series, usualLog10, centre, random)),
        ];
        double[] guess = FirstGuess(series.Sea.Grid.PixelKm, Contrast(usualLog10));
        double[] losses = new double[samples.Length];
        var gradients = new Dense<double>(samples.Length, LayerParameters.Count);
        using var rooms = new ThreadLocal<LikelihoodSample.Workspace>(() => new());
        return QuasiNewton.Minimise(Loss, guess, curvature: Samples, tolerance: 0.1, MostSteps);

        double Loss(double[] logs, double[] gradient)
        {
            var options = new ParallelOptions { CancellationToken = cancel };
            Parallel.For(0, samples.Length, options, i =>
                losses[i] = samples[i].Loss(new(logs), gradients[i], rooms.Value!)
            );
            TensorPrimitives.Subtract<double>(logs, guess, gradient);
            double loss = losses.Sum() + (GuessWeight * TensorPrimitives.SumOfSquares<double>(gradient) / 2);
            TensorPrimitives.Multiply(gradient, GuessWeight, gradient);
            for (int i = 0; i < samples.Length; i++)
            {
                TensorPrimitives.Add(gradient, gradients[i], gradient);
            }

            return loss;
        }
    }

    /// <summary>
    /// Cells spread over the sea in proportion to their variance, since that is their part in a map's error.
    /// </summary>
    private static IEnumerable<int> Centres(float[] sd)
    {
        double spacing = sd.Sum(value => (double)value * value) / Samples;
        double due = spacing / 2;
        for (int cell = 0; cell < sd.Length; cell++)
        {
            for (due -= (double)sd[cell] * sd[cell]; due < 0; due += spacing)
            {
                yield return cell;
            }
        }
    }

    private static double[] FirstGuess(double pixelKm, double contrastLog10)
    {
        double[] guess = new double[LayerParameters.Count];
        for (int term = 0; term < LayerParameters.Terms; term++)
        {
            double pixels = term % LayerParameters.TermsPerLayer == 0 ? SmallPixels : LargePixels;
            guess[LayerParameters.VarianceIndex(term)] = 1.0 / LayerParameters.Terms;
            guess[LayerParameters.RangeIndex(term)] = pixels * pixelKm;
            guess[LayerParameters.ContrastIndex(term)] = contrastLog10 * pixels / ContrastPixels;
        }

        guess[LayerParameters.DecayIndex(0)] = FastDays;
        guess[LayerParameters.DecayIndex(1)] = SlowDays;
        guess[LayerParameters.NuggetIndex] = Nugget;
        return [.. guess.Select(value => Math.Log(value))];
    }

    /// <summary>The nugget is new in every image, so it goes with the layer that started as the fast one.</summary>
    private static ResidualLayer LayerOf(LayerParameters fitted, int layer)
    {
        int[] terms = [.. Enumerable.Range(layer * LayerParameters.TermsPerLayer, LayerParameters.TermsPerLayer)];
        double shared = terms.Sum(fitted.Variance);
        double variance = shared + Math.Max(LeastNugget * shared, layer == 0 ? fitted.Nugget : 0);
        IEnumerable<PatchSize> sizes = terms.Select(term =>
        {
            double rangeKm = Math.Clamp(fitted.RangeKm(term), 0.01, 1e4);
            return new PatchSize(
                fitted.Variance(term) / variance,
                rangeKm,
                Math.Min(1e5, rangeKm / fitted.ContrastLog10(term))
            );
        });
        return new(Math.Max(1e-9, variance), Math.Min(SeaSeries.DaysPerYear, fitted.DecayDays(layer)), [.. sizes]);
    }

    /// <summary>
    /// The mean of a record T long errs by 2 decay / T of the slow layer's variance, and the sea will not return to
    /// that mean as surely as the record suggests. So the layer takes on that variance, and keeps its rate of change.
    /// </summary>
    private static ResidualLayer WithDoubtAboutTheMean(ResidualLayer slow, double spanDays)
    {
        double factor = 1 + Math.Min(1, 2 * slow.DecayDays / spanDays);
        return slow with { Variance = slow.Variance * factor, DecayDays = slow.DecayDays * factor };
    }
}
