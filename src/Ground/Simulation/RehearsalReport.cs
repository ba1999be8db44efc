namespace ChlEdge.Ground.Simulation;

/// <summary>A rehearsal's figures, as data and as a table.</summary>
internal static class RehearsalReport
{
    public static object Data(Rehearsal run, bool isSynthetic, string? picture) =>
        new
        {
            Ocean = isSynthetic ? "synthetic" : "images",
            run.Sea.Start,
            run.Sea.End,
            Gain = run.Gain(run.Planned),
            HoldGain = run.Gain(run.Holding),
            LawnmowerGain = run.Lawnmower is { } lawnmower ? run.Gain(lawnmower) : (double?)null,
            PriorGain = run.Gain(run.PackAlone),
            Rmse = run.Planned.Error,
            HoldRmse = run.Holding.Error,
            LawnmowerRmse = run.Lawnmower?.Error,
            PriorRmse = run.PackAlone.Error,
            ClimatologyRmse = run.ClimatologyError,
            MissionRmse = run.Planned.MissionError,
            LawnmowerMissionRmse = run.Lawnmower?.MissionError,
            TrackGain = run.Flown is { } flown ? run.Gain(flown) : (double?)null,
            TrackRmse = run.Flown?.Error,
            TrackMissionRmse = run.Flown?.MissionError,
            run.Planned.MissionCoverage,
            PackUpdates = run.Sea.Updates.Count,
            run.Sea.FilledShare,
            MooringRmse = run.Planned.SiteError,
            FixedIntervalMooringRmse = run.Holding.SiteError,
            run.Planned.Coverage,
            run.Planned.SensorGain,
            ReadingsTaken = Taken(run),
            ReadingsStored = Stored(run),
            run.Delivery.Duplicates,
            run.Delivery.Decisions,
            run.Delivery.Alerts,
            run.Delivery.UplinkBytes,
            run.Delivery.DownlinkBytes,
            run.Delivery.HeapMb,
            PackBytes = run.Layout.PackBytes.Length,
            HoursAground = run.Deployment.Members.Sum(member => member.Platform.HoursAground),
            Picture = picture,
        };

    public static string Title(Rehearsal run, bool isSynthetic)
    {
        (string Noun, int Count)[] kinds = [("glider", run.Scenario.Gliders), ("mooring", run.Scenario.Moorings)];
        string fleet = string.Join(
            " and ",
            kinds.Where(kind => kind.Count > 0).Select(kind => $"{kind.Count} {kind.Noun}{(kind.Count > 1 ? "s" : "")}")
        );
        string images = run.Sea.IsMoving
            ? $"held-out satellite images, to {run.Sea.End:yyyy-MM-dd}"
            : $"the held-out satellite image of {run.Sea.Start.AddDays(run.Scenario.Days / 2):yyyy-MM-dd}";
        string ocean = isSynthetic ? "a synthetic ocean" : images;
        return $"Simulation of {fleet} for {run.Scenario.Days:0.#} days on {ocean}";
    }

    public static string Text(Rehearsal run, bool isSynthetic, string? picture)
    {
        bool moorings = run.Scenario.Moorings > 0;
        List<string> lines =
        [
            Title(run, isSynthetic) + ".",
            "",
            $"{"Error in log10", -16}{"last map", 10}{"gain", 8}{"all maps", 10}{(moorings ? "  at moorings" : "")}",
            $"{"climatology", -16}{run.ClimatologyError, 10:0.000}",
            .. run.Strategies.Select(way => Row(way.Name, way.Maps, run.Gain(way.Maps))),
            "",
            $"{100 * run.Planned.Coverage:0}% of the true values lie inside the last map's 95% interval, "
                + $"and {100 * run.Planned.MissionCoverage:0}% inside those of all maps.",
            .. Caveats(run),
            $"The station stored {Stored(run)} of {Taken(run)} readings, with {run.Delivery.Duplicates} duplicates. "
                + $"{run.Delivery.UplinkBytes} bytes went up and {run.Delivery.DownlinkBytes} down.",
        ];
        return string.Join('\n', picture is null ? lines : lines.Append($"The picture is {picture}"));
    }

    private static IEnumerable<string> Caveats(Rehearsal run)
    {
        const double MuchCloud = 0.3;
        if (run.Sea.Updates.Count > 0)
        {
            yield return $"New images made {run.Sea.Updates.Count} more packs, which every row has the use of.";
        }

        if (run.Sea.FilledShare > MuchCloud)
        {
            yield return $"Cloud hid {100 * run.Sea.FilledShare:0}% of this ocean. That part is filled in, and smoother than the real one.";
        }
    }

    private static string Row(string name, MapHistory maps, double gainPercent) =>
        $"{name, -16}{maps.Error, 10:0.000}{gainPercent, 7:0.0}%{maps.MissionError, 10:0.000}{maps.SiteError, 13:0.000}".TrimEnd();

    private static int Taken(Rehearsal run) => run.Deployment.Members.Sum(member => member.Platform.ReadingsTaken);

    private static int Stored(Rehearsal run) => run.Delivery.Readings.Sum(readings => readings.Count);
}
