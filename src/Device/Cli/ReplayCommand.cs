using System.CommandLine;
using System.Text.Json.Nodes;
using ChlEdge.Device.Replay;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Logging;
using ChlEdge.Text.Tables;

namespace ChlEdge.Device.Cli;

internal static class ReplayCommand
{
    private const int MostProblemsListed = 10;

    public static Command Create()
    {
        var pack = new Option<string>("--pack")
        {
            Description = "The pack.",
            HelpName = "file",
            Required = true,
        };
        var readings = new Option<string>("--readings")
        {
            Description = "A table with the columns time, lat, lon and chl.",
            HelpName = "file",
            Required = true,
        };
        var folder = new Option<string>("--out")
        {
            Description = "The folder for field.csv, outcomes.csv and waypoints.csv.",
            HelpName = "folder",
            Required = true,
        };
        Option<double?> planKm = Options.Number(
            "--plan-km",
            "Also plan this far onward from the last reading.",
            0.1,
            5000
        );
        Option<GeoPoint?> start = Options.Point("--start", "Plan from here instead.");
        Option<bool> json = Options.Json();
        var command = new Command("replay", "Run the onboard estimator and planner over a file of readings.")
        {
            pack,
            readings,
            folder,
            planKm,
            start,
            json,
        };
        var estimator = new EstimatorOptions(command);
        var planning = new PlanningOptions(command);
        var table = new TableOptions(command);
        command.SetAction(parsed =>
        {
            PlanRequest request = planning.Read(parsed);
            parsed.OnlyWith(planKm, "the length of the route to plan", [start, .. planning.All]);
            string path = parsed.GetRequiredValue(readings);
            var replay = new ReadingReplay(
                Pack.Load(parsed.GetRequiredValue(pack)).Prior,
                estimator.Read(parsed),
                ReadingsFile.Read(path, table.Read(parsed), parsed.Log())
            );
            Plan? plan = parsed.GetValue(planKm) is { } km
                ? replay.Plan(request with { RangeKm = km }, parsed.GetValue(start), parsed.Log())
                : null;
            ReplayFiles.Write(parsed.GetRequiredValue(folder), replay, plan);
            foreach ((int line, string problem) in replay.Problems.Take(MostProblemsListed))
            {
                parsed.Log().Warn($"{path} line {line} was not used: {problem}.");
            }

            if (replay.OutsideValidity is { } warning)
            {
                parsed.Log().Warn(warning);
            }

            parsed.Print(parsed.GetValue(json) ? Json(replay, plan).ToJsonString() : Text(replay, plan));
        });
        return command;
    }

    private static string Text(ReadingReplay replay, Plan? plan)
    {
        string text = $"{replay.Used} of {replay.Rows} readings used";
        text +=
            string.Concat(replay.Rejections.Select(count => $", {count.Value} {count.Key.Replace('_', ' ')}")) + ".";
        SensorEstimate sensor = replay.Belief.Sensor();
        if (sensor.Gain.SdLog10 > 0)
        {
            text +=
                $"\nThe sensor reads {sensor.Gain.Value:0.00} times the truth (sd {sensor.Gain.SdLog10:0.00} in "
                + $"log10), changing by {100 * (sensor.DriftPerDay.Value - 1):0.00}% a day.";
        }

        return plan is null
            ? text
            : $"{text}\nPlan: {plan.Explanation}. {plan.Waypoints.Count} waypoints, "
                + $"{plan.Duration.TotalDays:0.0} days, {100 * plan.ExpectedGain:0.0}% of the variance removed.";
    }

    private static JsonObject Json(ReadingReplay replay, Plan? plan) =>
        new()
        {
            ["readings"] = replay.Rows,
            ["used"] = replay.Used,
            ["rejected"] = new JsonObject(
                replay.Rejections.Select(count => KeyValuePair.Create(count.Key, (JsonNode?)count.Value))
            ),
            ["sensor_gain"] = replay.Belief.Sensor().Gain.Value,
            ["sensor_gain_sd_log10"] = replay.Belief.Sensor().Gain.SdLog10,
            ["sensor_drift_per_day"] = replay.Belief.Sensor().DriftPerDay.Value,
            ["plan"] = plan is null
                ? null
                : new JsonObject
                {
                    ["reason"] = plan.Explanation,
                    ["waypoints"] = plan.Waypoints.Count,
                    ["hours"] = plan.Duration.TotalHours,
                    ["expected_gain"] = plan.ExpectedGain,
                },
        };
}
