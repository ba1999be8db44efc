using ChlEdge.Ground.Station.Core;

namespace ChlEdge.Ground.Station.Operations.Requests;

internal sealed record RestoreBackup(string Path) : StationRequest
{
    public override object Answer(GroundStation station) =>
        new
        {
            SetAside = station.Restore(Path),
            Devices = station.Devices().Count,
            Readings = station.Devices().Sum(device => (long)device.Readings),
        };
}
