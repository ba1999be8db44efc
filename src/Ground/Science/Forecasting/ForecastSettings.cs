using ChlEdge.Ground.Science.Regression;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Science.Forecasting;

internal enum ForecastModel
{
    /// <summary>The others that suit the archive, weighted by how they did on earlier images.</summary>
    Combined,

    /// <summary>The seasonal cycle alone.</summary>
    Seasonal,

    /// <summary>Each cell's last anomaly, unchanged.</summary>
    Persistence,

    /// <summary>See <see cref="MemoryRegression"/>.</summary>
    Regression,

    /// <summary>See <see cref="ReducedKalman"/>.</summary>
    Kalman,

    /// <summary>See <see cref="RegionalForecast"/>.</summary>
    Regional,

    /// <summary>See <see cref="LocalForecast"/>.</summary>
    Local,

    /// <summary>See <see cref="RecentRegression"/>.</summary>
    Recent,
}

internal sealed record ForecastSettings
{
    public const int MostSteps = 400;

    public ForecastModel Model { get; init; }

    /// <summary>Each image from this time on is forecast from those before it.</summary>
    public DateTimeOffset? TestFrom { get; init; }

    /// <summary>How many steps to forecast beyond the last image.</summary>
    public int Steps { get; init; }

    /// <summary>The size of the Kalman filter's basis.</summary>
    public int Modes { get; init; } = 24;

    /// <summary>How many earlier states the Kalman filter's noise depends on. Zero makes it white.</summary>
    public int NoiseOrder { get; init; } = 2;

    /// <summary>The number of regions, or null for up to five.</summary>
    public int? Regions { get; init; }

    /// <summary>The regional models' kind, or null for the one that validates best in each region.</summary>
    public RegressionKind? Regression { get; init; }

    public IReadOnlyList<Covariate> Covariates { get; init; } = [];

    /// <summary>The cells to forecast, or null for the sea of the images before the first forecast.</summary>
    public Sea? Sea { get; init; }

    /// <summary>Whether the result holds each model's forecasts of the scored images.</summary>
    public bool KeepsModels { get; init; }

    public bool UsesRegions => Model is ForecastModel.Combined or ForecastModel.Regional or ForecastModel.Local;
}
