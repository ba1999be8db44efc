using System.Numerics.Tensors;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Series;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>How one model did on the scored images.</summary>
/// <param name="Model">The model.</param>
/// <param name="Rmse">Its error.</param>
/// <param name="Gain">The percentage by which that is below the seasonal cycle's.</param>
/// <param name="Weight">Its latest weight in the combined forecast, if it is part of that.</param>
/// <param name="RmseByImage">Its error in each image, or null in one that shows nothing.</param>
internal sealed record ModelScore(
    ForecastModel Model,
    double Rmse,
    double Gain,
    double? Weight,
    IReadOnlyList<double?> RmseByImage
);

/// <param name="Fields">The forecasts that were asked for: the tested images, and then the steps beyond the archive.</param>
/// <param name="Like">Their grid and times.</param>
/// <param name="Observed">The scored images: those tested or, without a test, the last of the archive.</param>
/// <param name="Scores">The chosen model, the baselines and any models that it is made of. Empty if the scored images show nothing.</param>
/// <param name="Diagnostics">The chosen model's.</param>
/// <param name="Latest">The models as last fitted.</param>
/// <param name="Spread">Their errors.</param>
internal sealed record ForecastResult(
    FieldEstimates Fields,
    Archive Like,
    SeaSeries Observed,
    IReadOnlyList<ModelScore> Scores,
    ForecastDiagnostics Diagnostics,
    FittedModels Latest,
    ForecastSpread Spread
)
{
    /// <summary>The latest weight of each of the chosen model's members.</summary>
    public required float[] Weights { get; init; }

    /// <summary>Whether persistence did better on the scored images. A combined forecast then persists beyond the archive.</summary>
    public required bool LosesToPersistence { get; init; }

    /// <summary>Each model's forecasts of the scored images, if the settings keep them.</summary>
    public required IReadOnlyDictionary<ForecastModel, SeaSeries> Models { get; init; }

    /// <summary>Null for a model without regions.</summary>
    public required BloomTally? Blooms { get; init; }

    /// <summary>The field on any day beyond the archive. Its anomaly is interpolated between the steps, and fades after the last.</summary>
    public float[] Beyond(double day)
    {
        AnomalyHistory history = Latest.History;
        double[] days = history.Anomalies.Days;
        int before = Math.Max(history.Known, Array.FindLastIndex(days, step => step <= day)),
            after = Math.Min(before + 1, days.Length - 1);
        float[] field = Latest.Cycle.At(day),
            anomaly = Latest.Expected(before, Weights);
        if (after > before)
        {
            TensorPrimitives.Lerp(
                anomaly,
                Latest.Expected(after, Weights),
                (float)Math.Max(0, (day - days[before]) / (days[after] - days[before])),
                anomaly
            );
        }

        // The anomaly has lasted through all the steps, so it takes as long again to fall by a factor e.
        double kept = Math.Exp(-Math.Max(0, day - days[^1]) / (days[^1] - days[history.Known - 1]));
        TensorPrimitives.MultiplyAdd(anomaly, (float)kept, field, field);
        return field;
    }

    public Layer[] Layers()
    {
        string units = Like.Quantity.IsChlorophyll ? "1" : Like.Quantity.Units,
            of = Like.Quantity.IsChlorophyll ? "log10 chlorophyll" : Like.Quantity.Name;
        return
        [
            .. Fields.Layers(Like.Quantity),
            Layer.Map(
                "rmse_predicted",
                units,
                $"stated error of {of} over the scored images",
                Observed.Sea.ToImage(Diagnostics.PredictedRmse)
            ),
            Layer.Map(
                "rmse_actual",
                units,
                $"actual error of {of} over the scored images",
                Observed.Sea.ToImage(Diagnostics.ActualRmse)
            ),
            .. Latest.Regions is { Map.Labels: var labels } ? (Layer[])[Regions(labels)] : [],
        ];
    }

    private Layer Regions(int[] labels) =>
        Layer.Map(
            "region",
            "1",
            "region of the regional models",
            Observed.Sea.ToImage([.. labels.Select(label => label + 1f)])
        ) with
        {
            IsInteger = true,
        };
}
