using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Column.Assimilation;

/// <summary>Estimates Q, R and the initial state by Shumway and Stoffer's (1982) EM, with the ensemble smoother for its expectations.</summary>
/// <param name="Errors">The likeliest errors that were met.</param>
/// <param name="LogLikelihoods">That of the first guess, then of each round's estimate.</param>
internal sealed record ExpectationMaximisation(ErrorModel Errors, IReadOnlyList<double> LogLikelihoods)
{
    private const double LeastVariance = 1e-8;

    /// <summary>Climbs from a guess, until a round gains less than the tolerance in log-likelihood.</summary>
    public static ExpectationMaximisation Fit(
        HybridSeik filter,
        IReadOnlyList<Cycle> cycles,
        ErrorModel guess,
        int mostRounds,
        double tolerance,
        CancellationToken cancel = default
    )
    {
        List<double> likelihoods = [];
        for (ErrorModel best = guess, trial = guess; ; )
        {
            Filtered[] filtered = [.. filter.Run(cycles, trial, cancel)];
            double likelihood = filtered.Sum(cycle => cycle.LogLikelihood),
                gain = likelihood - likelihoods.LastOrDefault(double.NegativeInfinity);

            // A nonlinear model's expectations are approximate, so a round can lose.
            if (gain > 0)
            {
                best = trial;
                likelihoods.Add(likelihood);
            }

            if (!(gain > tolerance) || likelihoods.Count > mostRounds)
            {
                return new(best, likelihoods);
            }

            trial = Maximise(EnsembleSmoother.Backwards(filtered, trial), trial);
        }
    }

    /// <summary>Each variance becomes the mean square that its errors are expected to have had.</summary>
    private static ErrorModel Maximise(IEnumerable<Smoothed> backwards, ErrorModel errors)
    {
        var squares = new Dense<double>(errors.Q.Rows, errors.Q.Rows);
        double[] misfits = new double[errors.R.Length];
        int[] counts = new int[errors.R.Length];
        int forecasts = 0;
        Gaussian initial = errors.Initial;
        foreach ((Cycle cycle, Gaussian state, double days, Gaussian? error) in backwards)
        {
            initial = state;
            foreach (Observation seen in cycle.Observations)
            {
                misfits[seen.Instrument] +=
                    (Math.Pow(seen.Value - state.Mean[seen.Element], 2) + state.Variance(seen.Element))
                    / seen.VarianceFactor;
                counts[seen.Instrument]++;
            }

            forecasts += error is null ? 0 : 1;
            for (int i = 0; error is not null && i < squares.Rows; i++)
            {
                for (int j = 0; j < squares.Rows; j++)
                {
                    squares[i, j] +=
                        ((error.Mean[i] * error.Mean[j]) + ((error.Covariance[i, j] + error.Covariance[j, i]) / 2))
                        / days;
                }
            }
        }

        return errors with
        {
            Initial = initial,
            Q =
                forecasts == 0
                    ? errors.Q
                    : new([.. squares.Span.ToArray().Select(sum => sum / forecasts)], squares.Rows, squares.Rows),
            R =
            [
                .. errors.R.Select(
                    (old, instrument) =>
                        counts[instrument] == 0
                            ? old
                            : Math.Max(LeastVariance, misfits[instrument] / counts[instrument])
                ),
            ],
        };
    }
}
