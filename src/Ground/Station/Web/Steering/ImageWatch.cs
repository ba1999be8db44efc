using System.Text.Json;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Erddap;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations.Maps;
using ChlEdge.Ground.Station.Web.Files;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Station.Web.Steering;

/// <summary>What is watched, if anything, and what came of the latest look.</summary>
internal sealed record WatchStatus(
    string? Images,
    DateTimeOffset? Checked = null,
    DateTimeOffset? NewestImage = null,
    DateTimeOffset? Refreshed = null,
    string? Problem = null
);

/// <summary>Closes the loop: when an image arrives, each area's pack is refreshed and sent to its devices.</summary>
internal sealed class ImageWatch(
    GroundStation station,
    FleetMapper mapper,
    FileShelf shelf,
    WebOptions options,
    ILogger log
)
{
    private const string Document = "watch";
    private const int Version = 1;
    private const int YearsDownloaded = 8;

    private readonly Lock _lock = new();
    private Saved _saved =
        station.Document(Document) is { } bytes
        && JsonSerializer.Deserialize<Saved>(bytes, ApiJson.Options) is { Version: Version } saved
            ? saved
            : new(Version, null, [], null);
    private WatchStatus _latest = new(null);

    // Nothing is read again until the files or the areas change, or an image's period ends.
    private (string Stamp, DateTimeOffset Until) _seen = ("", default);

    public WatchStatus Status =>
        _saved.Watched is { } watched
            ? _latest with
            {
                Images = watched.Images,
                Refreshed = _saved.Refreshed,
            }
            : new(null);

    private DateTimeOffset Now => station.Clock.GetUtcNow();

    public void Set(WatchRequest? request)
    {
        if (request is not null)
        {
            RequestBounds.Check("days", request.Days, 1, 366);
            shelf.Existing(request.Images);
        }

        Save(saved => saved with { Watched = request });
        _latest = new(null);
        _seen = ("", default);
    }

    public async Task RunAsync(CancellationToken cancel)
    {
        for (; ; await Task.Delay(options.WatchEvery, cancel))
        {
            try
            {
                await LookAsync(cancel);
            }
            catch (Exception error) when (!cancel.IsCancellationRequested)
            {
                _seen = ("", default);
                Report(shelf.WithoutRoot(error.Message));
            }
        }
    }

    private async Task LookAsync(CancellationToken cancel)
    {
        if (_saved.Watched is not { } watched)
        {
            return;
        }

        string folder = shelf.Existing(watched.Images);
        if (options.Erddap is var (source, box) && watched.Images == options.Watch?.Images)
        {
            await ErddapDownload.RunAsync(
                new(source, box, Now.AddYears(-YearsDownloaded), Now, folder),
                NullLogger.Instance,
                cancel
            );
        }

        IReadOnlyList<Area> areas = mapper.Areas();
        string files = FileShelf.Stamp(folder),
            stamp = files + string.Concat(areas.Select(area => area.Id));
        _latest = _latest with { Checked = Now };
        if (stamp == _seen.Stamp && Now < _seen.Until)
        {
            return;
        }

        // A file that is still being copied is left for the next look.
        await Task.Delay(TimeSpan.FromSeconds(1), cancel);
        if (FileShelf.Stamp(folder) == files)
        {
            _seen = (stamp, DateTimeOffset.MaxValue);
            Report(
                areas
                    .Select(area => TryRefresh(area, folder, watched.Days, Now, cancel))
                    .ToList()
                    .Find(problem => problem is not null)
            );
        }
    }

    /// <summary>Returns what went wrong, if anything. One area's trouble does not stop another's update.</summary>
    private string? TryRefresh(Area area, string folder, double days, DateTimeOffset now, CancellationToken cancel)
    {
        try
        {
            Archive archive = Read(folder, area, cancel);
            _seen.Until = archive
                .Images.Where(image => !image.IsBefore(now))
                .Select(image => image.End)
                .Append(_seen.Until)
                .Min();
            if (archive.Before(now).Images is not [.., Image newest])
            {
                return null;
            }

            // At the first look, the pack is taken to have been made from the images that came before it.
            DateTimeOffset made = area.Pack.Prior.ValidFrom;
            PackSources sources = _saved.Areas.GetValueOrDefault(area.Id)
                ?? new(newest.IsBefore(made) ? newest.Time : default, made);
            _latest = _latest with { NewestImage = newest.Time };
            if (newest.Time - sources.Image >= TimeSpan.FromSeconds(1))
            {
                var refresh = PackRefresh.Make(mapper, archive, area.Pack, sources.Fitted, now, days, cancel);
                List<IssuedCommand> sent =
                [
                    .. area
                        .Devices.Where(name => station.KeyOf(name) is not null)
                        .Select(name => station.SendPack(name, refresh.Bytes, "image watch", refresh.Includes)),
                ];
                log.Inform(
                    $"The image of {newest.Time:yyyy-MM-dd} has refreshed the forecast. "
                        + $"{sent.Sum(command => command.Bytes)} bytes are queued for {sent.Count} devices."
                );
                sources = new(newest.Time, refresh.Fitted);
                Save(saved => saved with { Refreshed = now });
            }

            Save(saved => saved with { Areas = new(saved.Areas) { [area.Id] = sources } });
            return null;
        }
        catch (InputException error)
        {
            return shelf.WithoutRoot(error.Message);
        }
    }

    private static Archive Read(string folder, Area area, CancellationToken cancel)
    {
        GeoGrid grid = area.Pack.Prior.Sea.Grid;
        GeoPoint southWest = grid.ToGeo(new(-0.25, -0.25)),
            northEast = grid.ToGeo(new(grid.Columns - 0.75, grid.Rows - 0.75));
        Archive archive = ArchiveReader.Read(
            new([folder], new Box(southWest.Lon, southWest.Lat, northEast.Lon, northEast.Lat)) { MixesPeriods = true },
            NullLogger.Instance,
            cancel
        );
        bool isSame = (archive.Grid.Rows, archive.Grid.Columns) == (grid.Rows, grid.Columns);
        return isSame
            ? archive with
            {
                Grid = grid,
            }
            : throw new InputException(
                $"the images are not on the grid of {area.Devices[0]}'s pack. Build its pack from them first."
            );
    }

    private void Report(string? problem)
    {
        if (problem is not null && problem != _latest.Problem)
        {
            log.Warn($"the forecast was not refreshed: {problem}");
        }

        _latest = _latest with { Problem = problem };
    }

    private void Save(Func<Saved, Saved> change)
    {
        lock (_lock)
        {
            station.SaveDocument(
                Document,
                JsonSerializer.SerializeToUtf8Bytes(_saved = change(_saved), ApiJson.Options)
            );
        }
    }

    /// <summary>The newest image in an area's pack, and when its covariance was fitted.</summary>
    private sealed record PackSources(DateTimeOffset Image, DateTimeOffset Fitted);

    private sealed record Saved(
        int Version,
        WatchRequest? Watched,
        Dictionary<string, PackSources> Areas,
        DateTimeOffset? Refreshed
    );
}
