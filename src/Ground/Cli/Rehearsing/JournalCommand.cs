using System.CommandLine;
using ChlEdge.Ground.Simulation;
using ChlEdge.Text.CommandLine;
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
                    FlightRecordFiles.Write(folder, record);
                }

                return Report(record);
            }
        );
    }

    private static (object Data, string Text) Report(FlightRecord record)
    {
        DateTime? firstDifference = record.FirstDifference?.UtcDateTime;
        string difference = firstDifference is null ? "" : $", and the first that did not was at {firstDifference:s}Z";
        var data = new
        {
            Decisions = record.DecisionCount,
            Same = record.SameDecisions,
            FirstDifference = firstDifference,
            Readings = record.Readings.Count,
            Undelivered = record.UndeliveredReadings,
        };
        return (
            data,
            $"{data.Same} of {data.Decisions} decisions came out the same{difference}.\n"
                + $"{data.Readings} readings, of which the station has not confirmed {data.Undelivered}."
        );
    }
}
