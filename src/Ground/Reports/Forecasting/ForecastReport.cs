using ChlEdge.Ground.Science.Forecasting;
using ChlEdge.Ground.Science.Regression;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Reports.Forecasting;

/// <summary>What chledge forecast prints.</summary>
internal static class ForecastReport
{
    private const int VariablesShown = 3;

    public static object Data(string path, ForecastModel model, ForecastResult result) =>
        new
        {
            Path = path,
            Model = model,
            result.Observed.Sea.Cells,
            Times = result.Like.Images.Select(image => image.Time.UtcDateTime),
            ScoredTimes = result.Observed.Days.Select(DateTime.UnixEpoch.AddDays),
            result.Scores,
            result.LosesToPersistence,
            result.Diagnostics.Coverage,
            result.Diagnostics.Bias,
            InnovationAutocorrelation = result.Diagnostics.Autocorrelation,
            Regions = result.Latest.Regional?.Reports,
            Blooms = result.Blooms?.Forecast,
            SeasonalBlooms = result.Blooms?.Seasonal,
        };

    public static string Text(string path, ForecastModel model, ForecastResult result) =>
        string.Join(
            '\n',
            (string[])
                [
                    $"{path}: the {model.Name()} forecast of {Period(result.Fields.Mean)}.",
                    .. result.Scores.Count == 0 ? ["The scored images show no sea."] : Scores(result),
                    .. result.Latest.Regional is { } regional ? Regions(regional.Reports) : [],
                    .. result.Blooms is { Forecast.Cases: > 0 } blooms ? Blooms(model, blooms) : [],
                ]
        );

    private static string Period(SeaSeries series) =>
        series.Count == 1
            ? $"{DateTime.UnixEpoch.AddDays(series.Days[0]):yyyy-MM-dd}"
            : $"{series.Count} images, {DateTime.UnixEpoch.AddDays(series.Days[0]):yyyy-MM-dd} to {DateTime.UnixEpoch.AddDays(series.Days[^1]):yyyy-MM-dd}";

    private static IEnumerable<string> Scores(ForecastResult result) =>
        [
            "",
            $"One step ahead, on {Period(result.Observed)}:",
            $"{"model", -13}{"rmse", 8}{"gain %", 8}{"weight", 8}",
            .. result.Scores.Select(score =>
                $"{score.Model.Name(), -13}{score.Rmse, 8:0.0000}{score.Gain, 8:0.0}{score.Weight, 8:0.00}".TrimEnd()
            ),
            $"{100 * result.Diagnostics.Coverage:0.0}% of values lie in their 95% intervals, and the bias is {result.Diagnostics.Bias:0.000}.",
            .. result
                .Diagnostics.Autocorrelation.Take(1)
                .Select(first => $"The innovations' correlation with the image before is {first:0.00}."),
        ];

    private static IEnumerable<string> Regions(IReadOnlyList<RegionReport> regions) =>
        [
            "",
            "Regional means, with their errors forward in time before the last fit:",
            $"{"region", -7}{"cells", 7}{"seasonal", 10}{string.Concat(Enum.GetValues<RegressionKind>().Select(kind => $"{kind.Name(), 10}"))}  largest effects",
            .. regions.Select(region =>
                $"{region.Region, -7}{region.Cells, 7}{region.SeasonalRmse, 10:0.0000}{Errors(region)}  {Effects(region)}"
            ),
        ];

    private static string Errors(RegionReport region) =>
        string.Concat(Enum.GetValues<RegressionKind>().Select(kind => Error(region, kind).PadLeft(10)));

    private static string Error(RegionReport region, RegressionKind kind)
    {
        string chosen = kind == region.Regression ? "*" : "";
        return region.ValidationRmse.TryGetValue(kind, out double rmse) ? $"{chosen}{rmse:0.0000}" : "";
    }

    private static string Effects(RegionReport region) =>
        region.Variables.Where(variable => variable.Effect != 0).Take(VariablesShown).ToArray()
            is { Length: > 0 } largest
            ? string.Join(
                ", ",
                largest.Select(variable =>
                    $"{StandardErrorLogger.OneLine(variable.Name)} {variable.Effect:+0.000;-0.000}"
                )
            )
            : "none";

    private static IEnumerable<string> Blooms(ForecastModel model, BloomTally blooms) =>
        [
            "",
            $"Extreme blooms, in {blooms.Forecast.Cases} cases of a region and an image:",
            $"{"model", -13}{"hits", 6}{"misses", 8}{"false alarms", 14}{"Brier", 8}",
            Skill(model, blooms.Forecast),
            Skill(ForecastModel.Seasonal, blooms.Seasonal),
        ];

    private static string Skill(ForecastModel model, BloomSkill skill) =>
        $"{model.Name(), -13}{skill.Hits, 6}{skill.Misses, 8}{skill.FalseAlarms, 14}{skill.Brier, 8:0.0000}";
}
