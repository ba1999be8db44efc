using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Ground.Station.Web.Jobs;
using ChlEdge.Ground.Station.Web.Pictures;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Simulation;

/// <summary>The rehearsal that the station's page offers.</summary>
internal static class RehearsalJob
{
    /// <summary>Flies a mission over the archive's latest images of the same season.</summary>
    public static JobResult Run(RehearsalRequest request, RehearsalInputs inputs, JobContext job)
    {
        (MissionPeriod period, Archive archive, _) = inputs;
        DateTimeOffset end = period.From.AddDays(period.Days);
        while (end > archive.Images[^1].End)
        {
            end = end.AddYears(-1);
        }

        job.Log.Step("Building a pack from the images before the rehearsal");
        var sea = HeldOutSea.From(archive, period.Days, end, job.Log, cancel: job.Cancel);
        sea = sea with { Prior = inputs.AddChart(sea.Prior) };
        Scenario scenario = ScenarioOf(request, period, sea.Start);
        var layout = new ScenarioLayout(sea, scenario);
        if (layout.Impossibility() is { } cause)
        {
            throw new InputException($"the mission cannot be flown within these limits. {cause}");
        }

        Rehearsal run = Rehearsal.RunAsync(sea, scenario, layout, job.Log, job.Cancel).GetAwaiter().GetResult();
        job.Log.Step("Comparing it with fixed plans");
        string title = RehearsalReport.Title(run, isSynthetic: false);
        OutputFile.WriteBytes(job.File("rehearsal.png"), RehearsalFigure.Png(run, title));
        return ResultOf(run, title);
    }

    private static Scenario ScenarioOf(RehearsalRequest request, MissionPeriod period, DateTimeOffset launch)
    {
        Limits limits = request.Limits?.ToLimits() ?? new();
        if (limits.Recovery is { } recovery && !CommandRules.IsNoDeadline(recovery.Deadline))
        {
            // The recovery falls on the same day of the mission as it will at sea.
            limits = limits with
            {
                Recovery = recovery with { Deadline = launch + (recovery.Deadline - period.From) },
            };
        }

        return new()
        {
            Days = period.Days,
            Gliders = RequestBounds.Check("gliders", request.Gliders, 1, 8),
            Launch = request.Launch?.ToPoint(),
            Vehicle = new() { SpeedMps = RequestBounds.Check("speed_mps", request.SpeedMps, 0.05, 5), Limits = limits },
        };
    }

    private static JobResult ResultOf(Rehearsal run, string title)
    {
        float[] merged = Array.ConvertAll(run.Planned.History[^1].Map, cell => (float)cell.Log10);
        double dailyBytes = run.Delivery.UplinkBytes / run.Scenario.Days / run.Scenario.Gliders;
        string summary =
            $"{title}. Gain is how far the last map's error is below climatology's. "
            + $"Each glider would send {dailyBytes:0} bytes a day.";
        return new([summary], Picture.OfChlorophyll(run.Layout.Prior, "Merged", merged))
        {
            Scores = [.. run.Strategies.Select(way => new Score(way.Name, way.Maps.Error, run.Gain(way.Maps)))],
            Tracks =
            [
                .. run.Deployment.Members.Zip(run.Delivery.Readings, (member, readings) =>
                    Track.Of(member.Name, readings)
                ),
            ],
        };
    }
}
