using System.Numerics.Tensors;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Column.Assimilation;

/// <summary>What all the observations, later ones too, say of one cycle.</summary>
/// <param name="Cycle">The time and its observations.</param>
/// <param name="State">The state then.</param>
/// <param name="DaysToNext">The length of the forecast that began then. It is zero at the last cycle.</param>
/// <param name="ModelError">The amplitudes of the patterns by which the model erred in that forecast, if there was one.</param>
internal sealed record Smoothed(Cycle Cycle, Gaussian State, double DaysToNext, Gaussian? ModelError);

/// <summary>Rauch, Tung and Striebel's backward pass, with the ensemble's covariances in place of a linear model.</summary>
internal static class EnsembleSmoother
{
    // An ensemble spans only part of the state. This share of the mean variance makes its covariance invertible.
    private const double Jitter = 1e-9;

    /// <summary>The cycles from last to first.</summary>
    public static IEnumerable<Smoothed> Backwards(IReadOnlyList<Filtered> filtered, ErrorModel errors)
    {
        Dense<double> dailyLink = MatrixProduct.Of(errors.Q, errors.Patterns);
        var later = new Smoothed(filtered[^1].Cycle, filtered[^1].Analysis, 0, null);
        yield return later;
        for (int cycle = filtered.Count - 2; cycle >= 0; cycle--)
        {
            Filtered now = filtered[cycle],
                next = filtered[cycle + 1];
            double days = next.Cycle.Day - now.Cycle.Day;
            Dense<double> precision = Precision(next.Forecast);
            Gaussian news = later.State.Copy();
            TensorPrimitives.Subtract(news.Mean, next.Forecast.Mean, news.Mean);
            TensorPrimitives.Subtract(news.Covariance.Span, next.Forecast.Covariance.Span, news.Covariance.Span);

            // The state's covariance with the next is Before' After, and the model error's is days Q Patterns.
            Gaussian state = now.Analysis.Copy(),
                error = new(new double[errors.Q.Rows], errors.Q.Scaled(days));
            Revise(state, MatrixProduct.Of(next.Before, MatrixProduct.Of(next.After, precision), Transpose.Left), news);
            Revise(error, MatrixProduct.Of(dailyLink.Scaled(days), precision), news);
            yield return later = new(now.Cycle, state, days, days > 0 ? error : null);
        }
    }

    /// <summary>Adds gain x to the mean and gain X gain' to the covariance, for the changes x and X that hindsight made to the next state.</summary>
    private static void Revise(Gaussian belief, Dense<double> gain, Gaussian news)
    {
        for (int row = 0; row < gain.Rows; row++)
        {
            belief.Mean[row] += TensorPrimitives.Dot<double>(gain[row], news.Mean);
        }

        MatrixProduct.Add(belief.Covariance, 1, MatrixProduct.Of(gain, news.Covariance), gain, Transpose.Right);
    }

    private static Dense<double> Precision(Gaussian forecast)
    {
        int size = forecast.Mean.Length;
        Dense<double> padded = Matrices.Diagonal(
            size,
            1e-30 + (Jitter * Enumerable.Range(0, size).Average(forecast.Variance))
        );
        TensorPrimitives.Add(padded.Span, forecast.Covariance.Span, padded.Span);
        return PositiveDefinite.Inverse(padded, out _);
    }
}
