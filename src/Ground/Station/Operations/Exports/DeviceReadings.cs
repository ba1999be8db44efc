using ChlEdge.Link.Messages;

namespace ChlEdge.Ground.Station.Operations.Exports;

/// <summary>One device's readings, in order of time.</summary>
internal sealed record DeviceReadings(string Device, LoggedReading[] Readings);
