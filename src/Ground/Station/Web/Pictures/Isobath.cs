using System.Runtime.CompilerServices;
using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Station.Web.Pictures;

/// <summary>The lines of one depth, each a list of longitude and latitude pairs.</summary>
internal sealed record Isobath(double DepthM, IReadOnlyList<double[][]> Lines)
{
    // A live map is asked for every few seconds, and its chart stays the same.
    private static readonly ConditionalWeakTable<SeaFloor, List<Isobath>> Traced = [];

    /// <summary>The usual depths that a chart has, or none without a chart.</summary>
    public static IReadOnlyList<Isobath> Of(SeaFloor? floor) => floor is null ? [] : Traced.GetValue(floor, Trace);

    private static List<Isobath> Trace(SeaFloor floor) =>
        [
            .. Isobaths
                .UsualDepthsM.Select(depthM => new Isobath(
                    depthM,
                    Isobaths.Of(floor, depthM).ConvertAll(line => Array.ConvertAll(line, Pair))
                ))
                .Where(isobath => isobath.Lines.Count > 0),
        ];

    private static double[] Pair(GeoPoint point) => [Math.Round(point.Lon, 3), Math.Round(point.Lat, 3)];
}
