using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Text.Files;
using ChlEdge.Text.Tables;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Platforms.Real;

/// <summary>
/// A folder of tables that another logger writes while this board is off. The files are only read, and a row is new if
/// it is later than the last one taken.
/// </summary>
internal sealed class ReadingFolder(string folder, ILogger log)
{
    private const int MostAtOnce = 5000;
    private const int MostBytes = 2 << 20;
    private static readonly TimeSpan ClockDifference = TimeSpan.FromMinutes(5);

    private readonly PartHealth _health = new("logger", log);

    /// <summary>The time of the latest reading that has been taken in.</summary>
    public DateTimeOffset TakenUntil { get; set; }

    public string? Problem => _health.Problem;

    public List<Reading> Take(DateTimeOffset now)
    {
        var fresh = new SortedList<DateTimeOffset, Reading>();
        string? problem = null;
        foreach (string path in Files(ref problem))
        {
            try
            {
                if (new FileInfo(path).Length > MostBytes)
                {
                    throw new InputException(
                        $"{path} is larger than 2 MB. Have the logger start a file for each dive or day."
                    );
                }

                foreach ((int line, Reading reading, string? mistake) in ReadingsFile.Read(path))
                {
                    if ((mistake ?? Implausible(reading, now)) is { } reason)
                    {
                        problem ??= $"{path} line {line} is not used: {reason}";
                    }
                    else if (
                        Stored(reading.Time) > TakenUntil
                        && fresh.TryAdd(Stored(reading.Time), reading)
                        && fresh.Count > MostAtOnce
                    )
                    {
                        fresh.RemoveAt(MostAtOnce);
                    }
                }
            }
            catch (Exception error) when (error is InputException or IOException)
            {
                problem ??= error.Message;
            }
        }

        _health.Report(problem);
        TakenUntil = fresh.Count > 0 ? fresh.Keys[^1] : TakenUntil;
        return [.. fresh.Select(row => row.Value with { Time = row.Key })];
    }

    private static DateTimeOffset Stored(DateTimeOffset time) =>
        DateTimeOffset.FromUnixTimeSeconds(time.ToUnixTimeSeconds());

    private static string? Implausible(Reading reading, DateTimeOffset now)
    {
        if (reading.Time < BoardClock.Earliest || reading.Time > now + ClockDifference)
        {
            return $"its time is {reading.Time:u}";
        }

        return reading.Position.IsValid && reading.Position != default ? null : "it has no position";
    }

    private string[] Files(ref string? problem)
    {
        try
        {
            return Directory.GetFiles(
                folder,
                "*.csv",
                new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive, IgnoreInaccessible = false }
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            problem = $"{folder} cannot be listed: {error.Message}";
            return [];
        }
    }
}
