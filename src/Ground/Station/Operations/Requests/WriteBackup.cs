using ChlEdge.Ground.Station.Core;

namespace ChlEdge.Ground.Station.Operations.Requests;

internal sealed record WriteBackup(string Path) : StationRequest
{
    public override object Answer(GroundStation station)
    {
        station.Backup(Path);
        return new
        {
            Path,
            Bytes = new FileInfo(Path).Length,
            Devices = station.Devices().Count,
        };
    }
}
