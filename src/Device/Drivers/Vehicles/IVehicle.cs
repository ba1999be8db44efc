using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Device.Drivers.Vehicles;

/// <summary>
/// A vehicle that takes one waypoint at a time. It tells its time and place to the fix tracker that it was made with.
/// </summary>
internal interface IVehicle : IDisposable
{
    /// <summary>What is wrong with its port, or null.</summary>
    string? Problem { get; }

    /// <summary>Whether anything has come from it yet.</summary>
    bool Heard { get; }

    /// <summary>Its depth, if it dives and has said.</summary>
    double? DepthM { get; }

    /// <summary>The current that it has measured, by true north.</summary>
    Current? Current { get; }

    /// <summary>The share of its battery that it says is left.</summary>
    double? Battery { get; }

    /// <summary>
    /// Why it takes no waypoint just now although nothing is broken, such as the operator's choice of mode.
    /// </summary>
    string? Unavailable { get; }

    /// <summary>Whether it has confirmed this waypoint, and as far as is known still has it.</summary>
    bool IsBoundFor(GeoPoint waypoint);

    /// <summary>
    /// Hands it a waypoint. The result is null once it has confirmed, and otherwise says why it has not.
    /// </summary>
    Task<string?> GoToAsync(GeoPoint waypoint, CancellationToken cancel);

    /// <summary>Hands control back. False means that it could not be told, and must be told later.</summary>
    Task<bool> ReleaseAsync(CancellationToken cancel);
}
