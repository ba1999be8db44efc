using System.Numerics.Tensors;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Covariance.SpaceTime;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>The models as fitted at one time, with the anomaly that each expects of every image, before and after that time.</summary>
internal sealed class FittedModels
{
    private readonly Dictionary<ForecastModel, Dense<float>> _forecasts = [];

    /// <param name="series">The images up to the last that these models will forecast.</param>
    /// <param name="training">How many of them the models are fitted to.</param>
    /// <param name="known">How many are not blanks beyond the archive.</param>
    /// <param name="earlier">The origin before, if any. Its regions and its kind of covariance are kept.</param>
    /// <param name="members">The models that make up the chosen forecast.</param>
    /// <param name="settings">The settings.</param>
    /// <param name="job">The job.</param>
    public FittedModels(
        SeaSeries series,
        int training,
        int known,
        FittedModels? earlier,
        IReadOnlyList<ForecastModel> members,
        ForecastSettings settings,
        Job job
    )
    {
        (History, Cycle) = AnomalyHistory.Of(series, training, known, job);
        Correlation = History.FitCorrelation(earlier?.Correlation, job);
        Members = members;
        if (settings.UsesRegions)
        {
            Regions = earlier?.Regions ?? SoftRegions.Of(History, Cycle, settings.Regions, job);
            Regional = RegionalForecast.Fit(History, Regions, settings, job);
        }

        // The local model is shown beside the regional one that it builds on.
        ForecastModel[] models =
        [
            .. Members.Union([
                ForecastModel.Seasonal,
                ForecastModel.Persistence,
                .. settings.UsesRegions ? (ForecastModel[])[ForecastModel.Regional] : [],
            ]),
        ];
        foreach (
            (ForecastModel model, Dense<float> forecasts) in models.Zip(
                job.Map("fitting models", models.Length, index => Predict(models[index]))
            )
        )
        {
            _forecasts[model] = forecasts;
        }

        Dense<float> Predict(ForecastModel model) =>
            model switch
            {
                ForecastModel.Persistence => History.Persisted(),
                ForecastModel.Regression => MemoryRegression.Predict(History, job),
                ForecastModel.Recent => RecentRegression.Predict(series, History, Cycle, job),
                ForecastModel.Kalman => ReducedKalman.Predict(
                    History,
                    Correlation,
                    settings.Modes,
                    settings.NoiseOrder,
                    job
                ),
                ForecastModel.Regional => Regions!.Paint(Regional!.Expected),
                ForecastModel.Local => LocalForecast.Predict(History, Regions!, Regional!, Correlation, settings, job),
                _ => new(History.Count, History.Cells),
            };
    }

    public AnomalyHistory History { get; }

    public SeasonalCycle Cycle { get; }

    public GneitingModel Correlation { get; }

    public SoftRegions? Regions { get; }

    public RegionalForecast? Regional { get; }

    /// <summary>The models that make up the chosen forecast.</summary>
    public IReadOnlyList<ForecastModel> Members { get; }

    public IReadOnlyDictionary<ForecastModel, Dense<float>> Forecasts => _forecasts;

    /// <summary>A row for each member.</summary>
    public Dense<float> MembersAt(int image)
    {
        var rows = new Dense<float>(Members.Count, History.Cells);
        for (int member = 0; member < rows.Rows; member++)
        {
            _forecasts[Members[member]][image].CopyTo(rows[member]);
        }

        return rows;
    }

    /// <summary>The members' weighted sum.</summary>
    public float[] Expected(int image, float[] weights)
    {
        float[] sum = new float[History.Cells];
        for (int member = 0; member < weights.Length; member++)
        {
            TensorPrimitives.MultiplyAdd(_forecasts[Members[member]][image], weights[member], sum, sum);
        }

        return sum;
    }

    /// <summary>What a share of that sum misses in each training image.</summary>
    public SeaSeries Errors(float[] weights, double share = 1)
    {
        var errors = new Dense<float>(History.Training, History.Cells);
        Parallel.For(0, errors.Rows, image =>
            TensorPrimitives.MultiplyAdd(
                Expected(image, weights),
                (float)-share,
                History.Anomalies.Values[image],
                errors[image]
            )
        );
        return History.Anomalies.Slice(..History.Training) with { Values = errors };
    }
}
