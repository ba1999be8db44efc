using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Formats.InSitu;

namespace ChlEdge.Ground.Tests.Formats;

/// <summary>Files that netCDF4, ncgen and GDAL write from make_samples.py, once for all the tests of formats.</summary>
public sealed class Samples : IDisposable
{
    private readonly Scratch _scratch = new();

    public Samples() =>
        Tool.Run("/usr/bin/python3", Repository.At("tests/Ground.Tests/Formats/make_samples.py"), _scratch.Folder)
            .Succeeded();

    public string this[string name] => _scratch[name];

    public void Dispose() => _scratch.Dispose();

    internal Archive Grid(string name, string? box = null, string? variable = null, RecordedLog? notes = null) =>
        ArchiveReader.Read(new([this[name]], box is null ? null : Box.Parse(box), variable), notes ?? new());

    internal InSituData InSitu(string name, InSituSettings? settings = null) =>
        InSituReader.Read(this[name], settings ?? new());
}

[CollectionDefinition(nameof(Samples))]
public sealed class SharedSamples : ICollectionFixture<Samples>;
