using System.IO.Hashing;
using System.Text;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Station.Operations.Maps;

/// <summary>The devices whose packs are on one grid.</summary>
/// <param name="Id">A checksum of the grid.</param>
/// <param name="Pack">The pack that was sent last.</param>
/// <param name="Devices">Their names.</param>
/// <param name="History">All their packs, oldest first.</param>
internal sealed record Area(
    string Id,
    KnownPack Pack,
    IReadOnlyList<string> Devices,
    IReadOnlyList<PackInForce> History
)
{
    public static string IdOf(GeoGrid grid)
    {
        string shape = $"{grid.SouthWest} {grid.Centre(grid.Pixels - 1)} {grid.Rows} {grid.Columns}";
        return $"{Crc32.HashToUInt32(Encoding.UTF8.GetBytes(shape)):x8}";
    }
}
