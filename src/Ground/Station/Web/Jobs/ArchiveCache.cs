using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Station.Web.Files;
using ChlEdge.Numerics.Model;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Station.Web.Jobs;

/// <summary>
/// Reads images from the shelf. The latest archive is kept, unless it is large, since each step of a user's work asks
/// for it again.
/// </summary>
internal sealed class ArchiveCache(FileShelf shelf)
{
    private const long MostValuesKept = 50_000_000;

    private Kept? _kept;

    public FileShelf Shelf => shelf;

    public Archive Read(string images, string? box, string? variable, JobContext job)
    {
        string path =
            images.Length > 0
                ? shelf.Existing(images)
                : throw new InputException("choose or upload some images first.");
        var source = new ArchiveSource([path], box is null ? null : Box.Parse(box), variable);
        string key = $"{FileShelf.Stamp(path)} {box} {variable}";
        if (_kept is { } kept && kept.Key == key)
        {
            return kept.Archive;
        }

        job.Log.Step($"Reading {images}");
        Archive archive = ArchiveReader.Read(source, job.Log, job.Cancel);
        _kept = (long)archive.Grid.Pixels * archive.Images.Count <= MostValuesKept ? new(key, archive) : null;
        return archive;
    }

    /// <summary>
    /// What gives a prior the sea floor of a chart on the shelf, if one is named. A wrong name fails at once.
    /// </summary>
    public Func<Prior, Prior> Charting(string? depth, JobContext job)
    {
        string? path = depth is null ? null : shelf.Existing(depth);
        return prior =>
            path is null ? prior : prior.WithSeaFloor(DepthReader.Read(path, prior.Sea, job.Log, job.Cancel));
    }

    private sealed record Kept(string Key, Archive Archive);
}
