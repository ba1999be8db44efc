using System.Text.Json;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.Tables;

namespace ChlEdge.Device.Replay;

/// <summary>The tables that a replay leaves in its folder.</summary>
internal static class ReplayFiles
{
    public static string Name(Verdict verdict) => JsonNamingPolicy.SnakeCaseLower.ConvertName(verdict.ToString());

    public static void Write(string folder, ReadingReplay replay, Plan? plan)
    {
        WriteField(Path.Combine(folder, "field.csv"), replay);
        WriteOutcomes(Path.Combine(folder, "outcomes.csv"), replay.Outcomes);
        WriteRoute(Path.Combine(folder, "waypoints.csv"), plan);
    }

    private static void WriteField(string path, ReadingReplay replay)
    {
        Estimate[] map = replay.Belief.Map(replay.Time);
        Sea sea = replay.Belief.Prior.Sea;
        new CsvTable<int>()
            .Column("lat", cell => $"{sea.Centre(cell).Lat:F5}")
            .Column("lon", cell => $"{sea.Centre(cell).Lon:F5}")
            .Column("chl", cell => $"{map[cell].Value:G6}")
            .Column("sd_log10", cell => $"{map[cell].SdLog10:F5}")
            .Write(path, Enumerable.Range(0, map.Length));
    }

    private static void WriteOutcomes(string path, IEnumerable<Outcome> outcomes) =>
        new CsvTable<Outcome>()
            .Time("time", outcome => outcome.Reading.Time)
            .Column("lat", outcome => $"{outcome.Reading.Position.Lat}")
            .Column("lon", outcome => $"{outcome.Reading.Position.Lon}")
            .Column("chl", outcome => $"{outcome.Reading.Chl}")
            .Name("verdict", outcome => outcome.Verdict)
            .Column("surprise_sd", outcome => $"{outcome.Surprise:F2}")
            .Column("qc", outcome => $"{outcome.Flags.Overall:D}")
            .QualityTests(outcome => outcome.Flags)
            .Write(path, outcomes);

    private static void WriteRoute(string path, Plan? plan)
    {
        if (plan is null)
        {
            // An earlier replay's route must not pass for this one's.
            File.Delete(path);
            return;
        }

        new CsvTable<GeoPoint>()
            .Column("lat", waypoint => $"{waypoint.Lat:F6}")
            .Column("lon", waypoint => $"{waypoint.Lon:F6}")
            .Write(path, plan.Waypoints);
    }
}
