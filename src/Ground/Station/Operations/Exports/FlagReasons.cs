using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Quality;

namespace ChlEdge.Ground.Station.Operations.Exports;

/// <summary>Why a reading was flagged, in words.</summary>
internal static class FlagReasons
{
    public static bool IsFlagged(LoggedReading reading) =>
        reading.Verdict is not (Verdict.Used or Verdict.Held) || reading.Flags.Overall >= Grade.Suspect;

    /// <summary>Null for a reading that raised no doubt.</summary>
    public static string? ReasonOf(LoggedReading reading) =>
        reading.Verdict switch
        {
            _ when !IsFlagged(reading) => null,
            Verdict.OutOfRange when double.IsNaN(reading.Chl) => "not used: the sensor gave no number",
            Verdict.OutOfRange => "not used: outside the sensor's range",
            Verdict.Spike => "not used: a spike",
            Verdict.FlatLine => "not used: the sensor seems stuck",
            Verdict.OffGrid => reading.Position.IsValid
                ? "not used: outside the pack's area"
                : "not used: it has no position",
            Verdict.OnLand => "not used: on what the pack has as land",
            Verdict.NoFix => "not used: no fix was near enough to place it",
            Verdict.NoTime => "not used: the clock was not set, and it was taken some time after the time shown",
            Verdict.Confirmed => "used: a surprise that the next readings bore out",
            Verdict.Doubted => $"given less weight: {Doubts(reading.Flags)}",
            Verdict.Held => $"waiting for the next readings: {Doubts(reading.Flags)}",
            Verdict.Used => $"used, though {Doubts(reading.Flags)}",
            var later => $"verdict {(int)later}, which is newer than this program",
        };

    private static string Doubts(QualityFlags flags)
    {
        (Grade Grade, string Words)[] tests =
        [
            (flags.GrossRange, "outside the usual range"),
            (flags.Spike, "unlike its neighbours"),
            (flags.RateOfChange, "changing fast"),
            (flags.FlatLine, "hardly changing"),
            (flags.Gate, "far from what was expected"),
        ];
        return string.Join(
            " and ",
            tests.Where(test => test.Grade >= Grade.Suspect).Select(test => test.Words).DefaultIfEmpty("unconfirmed")
        );
    }
}
