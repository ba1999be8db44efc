using ChlEdge.Ground.Station.Core;
using Microsoft.AspNetCore.Http;

namespace ChlEdge.Ground.Station.Web.Http;

internal static class DeviceLookups
{
    /// <summary>A device that a route names.</summary>
    public static DeviceView Named(this GroundStation station, string name) =>
        station.Devices().FirstOrDefault(device => device.Name == name)
        ?? throw new RefusalException(StatusCodes.Status404NotFound, $"no device is called '{name}'.");

    public static IReadOnlyList<DeviceView> OneOrAll(this GroundStation station, string? name) =>
        name is null ? station.Devices() : [station.Named(name)];
}
