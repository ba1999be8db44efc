namespace ChlEdge.Numerics.Model;

/// <summary>Where one recent image saw the sea, and what all the images together say that the sea was then.</summary>
/// <param name="Time">When the image holds.</param>
/// <param name="IsClear">Whether it saw each of the sea's <see cref="ViewBlocks"/>.</param>
/// <param name="Log10">The field then. It is empty once no reading that old remains to be compared with it.</param>
internal sealed record SatelliteView(DateTimeOffset Time, bool[] IsClear, ReadOnlyMemory<float> Log10);
