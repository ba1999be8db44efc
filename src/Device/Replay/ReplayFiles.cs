using System.Text.Json;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;
using ChlEdge.Numerics.Quality;
using ChlEdge.Text.Files;

namespace ChlEdge.Device.Replay;

/// <summary>The tables that a replay leaves in its folder.</summary>
internal static class ReplayFiles
{
    public static string Name(Verdict verdict) => JsonNamingPolicy.SnakeCaseLower.ConvertName(verdict.ToString());

    public static void Write(string folder, ReadingReplay replay, Plan? plan)
    {
        Estimate[] map = replay.Belief.Map(replay.Time);
        OutputFile.WriteText(Path.Combine(folder, "field.csv"), text =>
        {
            text.WriteLine("lat,lon,chl,sd_log10");
            for (int cell = 0; cell < map.Length; cell++)
            {
                GeoPoint centre = replay.Belief.Prior.Sea.Centre(cell);
                text.WriteLine($"{centre.Lat:F5},{centre.Lon:F5},{map[cell].Value:G6},{map[cell].SdLog10:F5}");
            }
        });
        OutputFile.WriteText(Path.Combine(folder, "outcomes.csv"), text =>
        {
            text.WriteLine("time,lat,lon,chl,verdict,surprise_sd,qc,gross_range,spike,rate_of_change,flat_line,gate");
            foreach ((Reading reading, Verdict verdict, QualityFlags flags, double surprise) in replay.Outcomes)
            {
                text.Write(
                    $"{reading.Time.UtcDateTime:s}Z,{reading.Position.Lat},{reading.Position.Lon},{reading.Chl},{Name(verdict)},{surprise:F2},"
                );
                text.WriteLine(
                    $"{flags.Overall:D},{flags.GrossRange:D},{flags.Spike:D},{flags.RateOfChange:D},{flags.FlatLine:D},{flags.Gate:D}"
                );
            }
        });
        string route = Path.Combine(folder, "waypoints.csv");
        if (plan is null)
        {
            // An earlier replay's route must not pass for this one's.
            File.Delete(route);
            return;
        }

        OutputFile.WriteText(route, text =>
        {
            text.WriteLine("lat,lon");
            foreach (GeoPoint waypoint in plan.Waypoints)
            {
                text.WriteLine($"{waypoint.Lat:F6},{waypoint.Lon:F6}");
            }
        });
    }
}
