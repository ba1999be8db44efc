namespace ChlEdge.Numerics.Estimation;

/// <summary>A reading in the filter's terms.</summary>
/// <param name="Time">When it was taken.</param>
/// <param name="Cell">The cell that it stands for.</param>
/// <param name="Log10">The value read.</param>
/// <param name="SdLog10">Its noise, above zero.</param>
/// <param name="Sensor">Whose gain it carries, or <see cref="Satellite"/>.</param>
/// <param name="Daylight">The sine of the sun's elevation, or 0 at night.</param>
internal readonly record struct Measurement(
    DateTimeOffset Time,
    int Cell,
    double Log10,
    double SdLog10,
    int Sensor = 0,
    double Daylight = 0
)
{
    /// <summary>The sensor that every gain is measured against, and so has none.</summary>
    public const int Satellite = -1;
}
