namespace ChlEdge.Ground.Science.Covariance.SpaceTime;

/// <summary>A parameter that a fit may move, between bounds.</summary>
/// <param name="Name">Its name in reports.</param>
/// <param name="Low">Its lower bound.</param>
/// <param name="High">Its upper bound.</param>
/// <param name="Start">Where a search starts.</param>
/// <param name="Of">Reads it from a model.</param>
/// <param name="With">Sets it in a model.</param>
internal sealed record GneitingParameter(
    string Name,
    double Low,
    double High,
    double Start,
    Func<GneitingModel, double> Of,
    Func<GneitingModel, double, GneitingModel> With
)
{
    /// <summary>Whether it spans orders of magnitude, and is searched by its logarithm.</summary>
    private bool IsScale => Low > 0 && High > 50 * Low;

    public static IEnumerable<GneitingParameter> InSpace(SpatialBlock block, double reachKm)
    {
        yield return new(
            "nugget",
            0,
            0.99,
            0.1,
            model => model.Nugget,
            (model, value) => model with { Nugget = value }
        );
        yield return new(
            "range_km",
            reachKm / 2000,
            reachKm * 100,
            reachKm / 4,
            model => model.RangeKm,
            (model, value) => model with { RangeKm = value }
        );
        if (block is SpatialBlock.Exponential or SpatialBlock.Cauchy)
        {
            yield return new(
                "gamma",
                0.05,
                1,
                0.5,
                model => model.Gamma,
                (model, value) => model with { Gamma = value }
            );
        }

        if (block != SpatialBlock.Exponential)
        {
            yield return new("nu", 0.02, 10, 0.6, model => model.Nu, (model, value) => model with { Nu = value });
        }
    }

    public static IEnumerable<GneitingParameter> InTime(TemporalBlock block, double stepDays)
    {
        yield return new(
            "time_days",
            stepDays / 100,
            stepDays * 1000,
            stepDays * 2,
            model => model.TimeDays,
            (model, value) => model with { TimeDays = value }
        );
        yield return new("alpha", 0.05, 1, 0.6, model => model.Alpha, (model, value) => model with { Alpha = value });
        if (block != TemporalBlock.Power)
        {
            (double low, double high, double start) =
                block == TemporalBlock.Logarithmic ? (1.001, 20, 1.5) : (0.001, 1, 0.2);
            yield return new("b", low, high, start, model => model.B, (model, value) => model with { B = value });
        }

        yield return new("tau", 0, 1, 0.8, model => model.Tau, (model, value) => model with { Tau = value });
        yield return new("beta", 0, 1, 0.5, model => model.Beta, (model, value) => model with { Beta = value });
    }

    /// <summary>Maps any number into the bounds by a logistic curve, and zero to the start.</summary>
    public double Bounded(double free)
    {
        (double low, double high, double start) = IsScale
            ? (Math.Log(Low), Math.Log(High), Math.Log(Start))
            : (Low, High, Start);
        double value = double.Lerp(low, high, 1 / (1 + ((high - start) / (start - low) * Math.Exp(-free))));
        return IsScale ? Math.Exp(value) : value;
    }
}
