namespace ChlEdge.Ground.Station.Operations.Exports;

internal enum ExportKind
{
    Readings,
    Tracks,
    Map,
}
