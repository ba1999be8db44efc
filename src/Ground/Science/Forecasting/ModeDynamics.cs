using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>
/// How mode amplitudes evolve, by kriging each from those before it. With one earlier state this is Dreano's
/// M = C1 inv(C0) and Q = C0 - M C1 (its equations 10 and 11).
/// </summary>
/// <remarks>
/// The noise of that model is coloured. Dreano adds the last noise to the state, and repeats that until none of its
/// correlation is left. The last noise and the state before last determine each other, so keeping earlier states is the same
/// enlargement, and conditioning on them all at once leaves a noise that is exactly uncorrelated with each.
/// </remarks>
/// <param name="Transition">Gives the next amplitudes from the state, which lists amplitudes from the latest back.</param>
/// <param name="Noise">The covariance of what it misses.</param>
/// <param name="Stationary">The covariance of a state of which nothing is known.</param>
internal sealed record ModeDynamics(Dense<double> Transition, Dense<double> Noise, Dense<double> Stationary)
{
    public int Modes => Transition.Rows;

    public int Size => Transition.Columns;

    /// <param name="lagged">The amplitudes' covariance at lags 0, 1 and so on. Each is symmetric.</param>
    public static ModeDynamics From(IReadOnlyList<Dense<double>> lagged)
    {
        int modes = lagged[0].Rows,
            order = lagged.Count - 1,
            size = order * modes;
        Dense<double> stationary = new(size, size),
            ahead = new(modes, size),
            noise = lagged[0].Clone();
        for (int i = 0; i < order; i++)
        {
            lagged[i + 1].CopyTo(ahead.Window(0, i * modes, modes, modes));
            for (int j = 0; j < order; j++)
            {
                lagged[Math.Abs(i - j)].CopyTo(stationary.Window(i * modes, j * modes, modes, modes));
            }
        }

        Dense<double> transition = ahead.Clone();
        if (Cholesky.TryFactor(stationary.Clone()) is not { } factor)
        {
            return new(new(modes, size), noise, stationary);
        }

        for (int mode = 0; mode < modes; mode++)
        {
            factor.Solve(transition[mode]);
        }

        MatrixProduct.Add(noise, -1, transition, ahead, Transpose.Right);
        return new(transition, noise, stationary);
    }
}
