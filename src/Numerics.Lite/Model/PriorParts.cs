namespace ChlEdge.Numerics.Model;

/// <summary>What is expected at one time.</summary>
/// <param name="Time">When it holds.</param>
/// <param name="Log10">Expected log10 chlorophyll in each cell.</param>
/// <param name="Spread">A factor on the size of the modes and the residual at that time.</param>
public sealed record Outlook(DateTimeOffset Time, ReadOnlyMemory<float> Log10, double Spread = 1);

/// <summary>A pattern in which the whole sea departs from what is expected.</summary>
/// <param name="Log10">The departure in each cell at one standard deviation.</param>
/// <param name="DecayDays">The time in which its amplitude's autocorrelation falls to 1/e.</param>
public sealed record Mode(ReadOnlyMemory<float> Log10, double DecayDays);

/// <summary>The local departures that the modes leave.</summary>
/// <param name="SdLog10">The standard deviation in each cell.</param>
/// <param name="RangeKm">The distance in which correlation falls by a factor e.</param>
/// <param name="DecayDays">The time in which correlation falls by a factor e.</param>
/// <param name="Nugget">The share of the variance that a cell has in common with no other.</param>
public sealed record Residual(ReadOnlyMemory<float> SdLog10, double RangeKm, double DecayDays, double Nugget);

/// <summary>The water's velocity in each cell.</summary>
public sealed record CurrentField(ReadOnlyMemory<float> EastMps, ReadOnlyMemory<float> NorthMps);

/// <summary>The water's velocity at one place, towards true east and north.</summary>
public readonly record struct Current(double EastMps, double NorthMps);
