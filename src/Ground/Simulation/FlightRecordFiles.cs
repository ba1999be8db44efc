using ChlEdge.Device.Missions;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Simulation;

/// <summary>A flight record as readings.csv and decisions.csv.</summary>
internal static class FlightRecordFiles
{
    public static void Write(string folder, FlightRecord record)
    {
        new CsvTable<(Outcome Outcome, bool IsDelivered)>()
            .Column("time", row => $"{row.Outcome.Reading.Time.UtcDateTime:O}")
            .Column("lat", row => $"{row.Outcome.Reading.Position.Lat}")
            .Column("lon", row => $"{row.Outcome.Reading.Position.Lon}")
            .Column("chl", row => $"{row.Outcome.Reading.Chl}")
            .Name("verdict", row => row.Outcome.Verdict)
            .QualityTests(row => row.Outcome.Flags)
            .Column("delivered", row => row.IsDelivered ? "1" : "0")
            .Write(Path.Combine(folder, "readings.csv"), record.Readings);
        new CsvTable<(Decision Decision, bool IsSame)>()
            .Time("time", row => row.Decision.Time)
            .Place(row => row.Decision.Position)
            .Name("reason", row => (Enum?)row.Decision.Plan?.Reason ?? row.Decision.Next.Reason)
            .Column("expected_gain", row => $"{row.Decision.Plan?.ExpectedGain:0.####}")
            .Place(row => row.Decision.Plan?.Waypoints is [var first, ..] ? first : null, prefix: "next_")
            .Time("next_sample", row => row.Decision.Next.Time)
            .Column("same", row => row.IsSame ? "1" : "0")
            .Write(Path.Combine(folder, "decisions.csv"), record.Decisions);
    }
}
