using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Device.Drivers.Vehicles;

/// <summary>How a vehicle has answered its latest order.</summary>
/// <param name="IsConfirmed">Whether it has shown that it obeys.</param>
/// <param name="Refusal">Why it has not, once it has refused or has had its time.</param>
internal readonly record struct OrderAnswer(bool IsConfirmed, string? Refusal)
{
    public static OrderAnswer Awaited => default;

    public static OrderAnswer Confirmed => new(true, null);

    public static OrderAnswer Refused(string reason) => new(false, reason);
}

/// <summary>
/// A vehicle that takes one waypoint at a time. It tells its time and place to the fix tracker that it was made with.
/// No order waits for its answer, which may take minutes, so a later one can always overtake it.
/// </summary>
internal interface IVehicle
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

    /// <summary>Where it says that it is going, whoever sent it there.</summary>
    GeoPoint? Waypoint { get; }

    /// <summary>
    /// Why it takes no waypoint just now although nothing is broken, such as the operator's choice of mode.
    /// </summary>
    string? Unavailable { get; }

    /// <summary>What it does once it has been released, in words that follow "which".</summary>
    string AfterRelease { get; }

    void GoTo(GeoPoint waypoint);

    /// <summary>Hands control back.</summary>
    /// <param name="given">The waypoints of ours that it may still have.</param>
    void Release(IReadOnlyList<GeoPoint> given);

    /// <summary>Repeats the latest order if that is due, and tells how it stands.</summary>
    OrderAnswer Poll();
}
