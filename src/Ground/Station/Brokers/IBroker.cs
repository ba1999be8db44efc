using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Delivery;

namespace ChlEdge.Ground.Station.Brokers;

/// <summary>
/// The station's way to its devices. It is trusted with nothing: it may lose, repeat, reorder or invent messages.
/// </summary>
internal interface IBroker : IAsyncDisposable
{
    BrokerAddress Address { get; }

    /// <summary>Whether a message from a device would reach the station now.</summary>
    bool IsConnected => true;

    /// <summary>Sends a message if it can.</summary>
    Task PublishAsync(Publication message);

    /// <summary>Ends a device's connection, after its key has changed.</summary>
    Task DisconnectAsync(string device) => Task.CompletedTask;
}
