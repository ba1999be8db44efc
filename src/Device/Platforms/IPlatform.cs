using ChlEdge.Device.Missions;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Device.Platforms;

/// <summary>The vehicle or mooring that carries the board, with its instruments.</summary>
internal interface IPlatform
{
    /// <summary>
    /// For a platform that reads another logger's files, the time of the last reading taken. It is committed with the
    /// readings, so each is taken once.
    /// </summary>
    DateTimeOffset? ReadUntil
    {
        get => null;
        set { }
    }

    /// <summary>
    /// Finds where and when the platform is, and collects its new readings, taking one if it is asked to.
    /// </summary>
    Task<Situation> SenseAsync(bool sample, CancellationToken cancel);

    /// <summary>Hands the vehicle the waypoints to follow. None means hold.</summary>
    void Steer(IReadOnlyList<GeoPoint> waypoints);

    /// <summary>Steering is not armed: hands control back to the vehicle, if the platform has it.</summary>
    void Release() { }

    /// <summary>
    /// Gives the limits in force and, with a pack, their drift forecast, to be watched between wakings.
    /// </summary>
    void Guard(Limits limits, DriftForecast? drift) { }

    /// <summary>
    /// The faults as they are now that new limits or a new route are in force. Null if nothing can have changed them.
    /// </summary>
    PlatformFaults? CheckAgain() => null;

    /// <summary>The time left on the course that the vehicle now has, or null if that cannot be told.</summary>
    TimeLeft? ForecastCourse() => null;

    /// <summary>Gives up waiting for a time or a fix, and returns the readings that waited.</summary>
    (List<Reading> Placed, List<Outcome> Unplaced) TakeWaitingReadings() => ([], []);

    /// <summary>The operator has armed steering, which ends a <see cref="PlatformFaults.SafeState"/>.</summary>
    void Rearm() { }

    /// <summary>
    /// Completes when there is a reason to wake early: a surfacing, a first fix, a fault or a danger.
    /// </summary>
    Task WaitForNewsAsync(CancellationToken cancel) => Task.Delay(Timeout.Infinite, cancel);
}
