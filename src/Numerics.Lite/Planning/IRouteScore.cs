namespace ChlEdge.Numerics.Planning;

/// <summary>A visit to a node, some hours from now.</summary>
internal readonly record struct Stop(int Node, float Hours);

/// <summary>
/// The share of the goal's variance that a route's stops remove, for a search that changes a few at a time.
/// </summary>
internal interface IRouteScore
{
    /// <summary>The most stops in a route.</summary>
    const int MostStops = 160;

    /// <summary>The gain of the present stops.</summary>
    double Gain { get; }

    /// <summary>Scores some stops from nothing, and makes them the present ones.</summary>
    double Reset(ReadOnlySpan<Stop> stops);

    /// <summary>The gain that other stops would have. They are in order of time.</summary>
    double Try(ReadOnlySpan<Stop> stops);

    /// <summary>Makes the latest trial the present stops.</summary>
    void Commit();
}
