using ChlEdge.Device.Missions;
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
    Task SteerAsync(IReadOnlyList<GeoPoint> waypoints, CancellationToken cancel);

    /// <summary>Steering is not armed: hands control back to the vehicle, if the platform has it.</summary>
    Task ReleaseAsync(CancellationToken cancel) => Task.CompletedTask;

    /// <summary>Gives the fences that are in force, which the platform watches between wakings.</summary>
    void Guard(Limits limits) { }

    /// <summary>The operator has armed steering, which ends a <see cref="PlatformFaults.SafeState"/>.</summary>
    void Rearm() { }

    /// <summary>Completes when there is a reason to wake early: a surfacing, a first fix or a fault.</summary>
    Task WaitForNewsAsync(CancellationToken cancel) => Task.Delay(Timeout.Infinite, cancel);
}
