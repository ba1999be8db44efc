namespace ChlEdge.Ground.Station.Core;

/// <summary>Something has changed, and is stored.</summary>
/// <param name="Device">Whom it concerns.</param>
/// <param name="Item">
/// A <see cref="ReadingBatch"/> of new readings, a <see cref="Status"/>, <see cref="DecisionReport"/>,
/// <see cref="Alert"/> or <see cref="IssuedCommand"/>, or a <see cref="DeviceView"/> when the enrolment has changed.
/// </param>
internal sealed record StationChange(string Device, object Item);
