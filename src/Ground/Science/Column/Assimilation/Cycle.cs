namespace ChlEdge.Ground.Science.Column.Assimilation;

/// <summary>A measurement of one element of the state.</summary>
/// <param name="Element">Which element.</param>
/// <param name="Value">What was measured.</param>
/// <param name="Instrument">Its place in <see cref="ErrorModel.R"/>.</param>
/// <param name="VarianceFactor">Its error variance as a multiple of that instrument's.</param>
internal readonly record struct Observation(int Element, double Value, int Instrument = 0, double VarianceFactor = 1);

/// <summary>A time at which the filter stops, and what was measured then, which may be nothing.</summary>
internal sealed record Cycle(double Day, IReadOnlyList<Observation> Observations);
