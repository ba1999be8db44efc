using ChlEdge.Link.Messages;

namespace ChlEdge.Ground.Station.Core;

/// <summary>How soon an alert needs a person, the soonest first.</summary>
internal enum AlertRank
{
    /// <summary>The vehicle may be lost.</summary>
    Danger,

    /// <summary>Readings or orders may be lost.</summary>
    Warning,

    /// <summary>News and housekeeping.</summary>
    Notice,
}

/// <summary>What the station knows of each kind of alarm.</summary>
/// <param name="Rank">How soon it needs a person.</param>
/// <param name="Causes">The faults that a status shows for as long as it lasts.</param>
/// <param name="Past">Its words once it is over, if it is a state and not an event.</param>
internal sealed record AlertTraits(AlertRank Rank, Faults Causes = Faults.None, string? Past = null)
{
    public bool IsLasting => Past is not null;

    public static AlertTraits Of(Alarm alarm) =>
        alarm.Kind switch
        {
            AlertKind.Grounding => new(AlertRank.Danger, Faults.Grounding, "the vehicle was in danger of grounding"),
            AlertKind.Straying => new(
                AlertRank.Danger,
                Faults.Straying,
                "the vehicle was about to be carried past a fence"
            ),
            AlertKind.Silence => new(AlertRank.Danger, Past: "a contact was overdue"),
            AlertKind.Fence => new(AlertRank.Danger, Faults.FenceBreached, "the vehicle was past a fence"),
            AlertKind.Battery => new(
                AlertRank.Danger,
                Faults.LowBattery | Faults.BatteryMonitor,
                "the battery was low, or could not be measured"
            ),
            AlertKind.Vehicle => new(
                AlertRank.Danger,
                Faults.Vehicle,
                "the vehicle did not answer, or took no waypoint"
            ),
            AlertKind.SafeState => new(AlertRank.Danger, Faults.SafeState, "control went back to the vehicle"),
            AlertKind.Planner => new(AlertRank.Danger, Faults.Planner, "no decision could be made for a time"),
            AlertKind.Sensor => new(AlertRank.Warning, Faults.Sensor, "the sensor had a fault"),
            AlertKind.Storage => new(AlertRank.Warning, Faults.Storage, "the disk could not be written"),
            AlertKind.StoreDamaged => new(AlertRank.Warning),
            AlertKind.PackExpired => new(AlertRank.Notice, Faults.PackExpired, "the pack had expired"),
            AlertKind.Bloom or AlertKind.Dropped => new(AlertRank.Notice),

            // What a newer device has to say may be anything.
            _ => new(AlertRank.Danger),
        };

    /// <summary>Whether a fresh message, with its status if it has one, shows that an alarm's cause has gone.</summary>
    public static bool IsOver(Alarm alarm, Status? status)
    {
        if (alarm.Kind == AlertKind.Silence)
        {
            return true;
        }

        if (status is null || status.Time < alarm.Time)
        {
            return false;
        }

        // A restart clears the safe state's fault, but the vehicle keeps control until it is armed.
        bool awaitsArming = alarm.Kind == AlertKind.SafeState && !status.Armed;
        return (status.Faults & Of(alarm).Causes) == Faults.None && !awaitsArming;
    }
}
