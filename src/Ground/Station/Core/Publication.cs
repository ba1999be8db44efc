namespace ChlEdge.Ground.Station.Core;

/// <summary>An MQTT message.</summary>
internal readonly record struct Publication(string Topic, byte[] Payload);
