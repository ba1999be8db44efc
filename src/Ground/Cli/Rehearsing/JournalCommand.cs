using System.CommandLine;
using System.Text.Json;
using ChlEdge.Ground.Simulation;
using ChlEdge.Numerics.Quality;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Cli.Rehearsing;

internal static class JournalCommand
{
    public static Command Create()
    {
        var store = new Argument<string>("folder") { Description = "A copy of the device's data folder." };
        var output = new Option<string>("--out")
        {
            Description = "A folder for readings.csv and decisions.csv.",
            HelpName = "folder",
        };
        return new Command("journal", "Make a device's decisions again from its journal, and get its raw readings.")
        {
            store,
            output,
        }.Runs(
            (parsed, cancel) =>
            {
                var record = FlightRecord.Read(parsed.GetRequiredValue(store), cancel);
                if (record.IsDamaged)
                {
                    parsed.Log().Warn("the store is damaged. These are its sound records.");
                }

                if (parsed.GetValue(output) is { } folder)
                {
                    Write(folder, record);
                }

                int same = record.Decisions.Count(decision => decision.IsSame),
                    undelivered = record.Readings.Count(reading => !reading.IsDelivered);
                DateTime? firstDifference = record
                    .Decisions.FirstOrDefault(decision => !decision.IsSame)
                    .Decision?.Time.UtcDateTime;
                return (
                    new
                    {
                        Decisions = record.Decisions.Count,
                        Same = same,
                        FirstDifference = firstDifference,
                        Readings = record.Readings.Count,
                        Undelivered = undelivered,
                    },
                    $"{same} of {record.Decisions.Count} decisions came out the same{(firstDifference is null ? "" : $", and the first that did not was at {firstDifference:s}Z")}.\n"
                        + $"{record.Readings.Count} readings, of which the station has not confirmed {undelivered}."
                );
            }
        );
    }

    private static string Name<T>(T value) => JsonSerializer.SerializeToElement(value, CommandResults.Json).ToString();

    private static void Write(string folder, FlightRecord record)
    {
        OutputFile.WriteText(Path.Combine(folder, "readings.csv"), text =>
        {
            text.WriteLine("time,lat,lon,chl,verdict,gross_range,spike,rate_of_change,flat_line,gate,delivered");
            foreach (((var reading, var verdict, QualityFlags flags, _), bool isDelivered) in record.Readings)
            {
                text.WriteLine(
                    $"{reading.Time.UtcDateTime:O},{reading.Position.Lat},{reading.Position.Lon},{reading.Chl},{Name(verdict)},"
                        + $"{flags.GrossRange:D},{flags.Spike:D},{flags.RateOfChange:D},{flags.FlatLine:D},{flags.Gate:D},{(isDelivered ? 1 : 0)}"
                );
            }
        });
        OutputFile.WriteText(Path.Combine(folder, "decisions.csv"), text =>
        {
            text.WriteLine("time,lat,lon,reason,expected_gain,next_lat,next_lon,next_sample,same");
            foreach ((var decision, bool isSame) in record.Decisions)
            {
                string reason = decision.Plan is { } plan ? Name(plan.Reason) : Name(decision.Next.Reason),
                    next = decision.Plan?.Waypoints is [var first, ..] ? $"{first}" : ",";
                text.WriteLine(
                    $"{decision.Time.UtcDateTime:s}Z,{decision.Position},{reason},{decision.Plan?.ExpectedGain:0.####},{next},{decision.Next.Time.UtcDateTime:s}Z,{(isSame ? 1 : 0)}"
                );
            }
        });
    }
}
