using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.Files;

/// <summary>Depth from whatever a file measures it in.</summary>
internal static class Depths
{
    // Seawater of 1026 kg/m3 under 9.81 m/s2. In the upper 500 m this is within 0.5% at any latitude.
    private const double MetresPerDecibar = 0.9935;

    /// <summary>What turns a depth, or else a sea pressure, into metres. Without units they are metres and decibars.</summary>
    public static double MetresPerUnit(TableColumn column, bool isPressure)
    {
        if (isPressure)
        {
            return MetresPerDecibar * DecibarsPerUnit(column);
        }

        if (column.Says("cm"))
        {
            return 0.01;
        }

        return column.Says("ft", "feet") ? 0.3048 : 1;
    }

    public static double? OrNull(double? metres) => metres is { } depth && double.IsFinite(depth) ? depth : null;

    private static double DecibarsPerUnit(TableColumn column) =>
        column switch
        {
            _ when column.Says("bar", "bars") => 10,
            _ when column.Says("pa") => 1e-4,
            { Units: "kPa" } => 0.1,
            _ => 1,
        };
}
