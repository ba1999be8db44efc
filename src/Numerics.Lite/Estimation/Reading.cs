using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Estimation;

/// <summary>One near-surface value, as the factory calibration gives it.</summary>
/// <param name="Time">When it was taken.</param>
/// <param name="Position">Where it was taken.</param>
/// <param name="Chl">Chlorophyll in mg/m3. Noise can make it zero or negative.</param>
public readonly record struct Reading(DateTimeOffset Time, GeoPoint Position, double Chl);
