using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Text.Files;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.DailyChain;

/// <summary>
/// A site's own cut-outs of the images, a file for each: the clear ones in archive/ and the rest in cloudy/. Those are kept too,
/// because what is land and what is cloud becomes known only as images accumulate.
/// </summary>
internal sealed class SiteArchive(ChainSite site, string folder, ICollection<string> warnings)
{
    private const string Clear = "archive",
        Cloudy = "cloudy";

    private readonly SortedDictionary<string, Archive> _images = new(StringComparer.Ordinal);
    private Archive? _first;

    /// <summary>How many images this run took.</summary>
    public int NewImages { get; private set; }

    public int CloudyImages { get; private set; }

    /// <summary>The files of the cut-outs, clear or not.</summary>
    public IEnumerable<string> Files =>
        ((string[])[Clear, Cloudy])
            .Select(part => Path.Combine(folder, part))
            .Where(Directory.Exists)
            .SelectMany(part => Directory.GetFiles(part, "*.nc"))
            .Order(StringComparer.Ordinal);

    /// <summary>Takes the files that are new or have changed, and screens every image. It returns the clear ones, if there are any.</summary>
    public Scenes? Update(CancellationToken cancel)
    {
        string ledgerPath = Path.Combine(folder, "ledger.json");
        var ledger = TakenFiles.Load(ledgerPath, $"{site.Images.Variable ?? "chlorophyll"} in {site.Images.Box}");
        foreach (string path in Files.ToArray())
        {
            Attempt(() =>
                Keep(path, ArchiveReader.Read(new([path], Variable: ledger.Variable), NullLogger.Instance, cancel))
            );
        }

        // A refined image comes after the near-real-time one of the same date, and so replaces it.
        foreach (
            string path in Arrivals()
                .OrderByDescending(path => Path.GetFileName(path).Contains("NRT", StringComparison.Ordinal))
        )
        {
            string stamp = TakenFiles.Stamp(path);
            if (ledger.Taken.GetValueOrDefault(path) != stamp && Attempt(() => Take(path, cancel)))
            {
                ledger.Taken[path] = stamp;
            }
        }

        if (_first is null)
        {
            return null;
        }

        (ledger with { Variable = _first.Quantity.IsChlorophyll ? null : _first.Quantity.Name }).Save(ledgerPath);
        return Screen(_first);
    }

    private List<string> Arrivals()
    {
        List<string> paths = [];
        foreach (string name in site.Images.Files)
        {
            // An inbox is often empty.
            if (!Directory.Exists(name) || Directory.EnumerateFileSystemEntries(name).Any())
            {
                Attempt(() => paths.AddRange(FileNames.Expand([name], NullLogger.Instance)));
            }
        }

        string results = Path.GetDirectoryName(folder) + Path.DirectorySeparatorChar;
        return [.. paths.Distinct().Where(path => !path.StartsWith(results, StringComparison.Ordinal))];
    }

    private void Take(string path, CancellationToken cancel)
    {
        Archive part = ArchiveReader.Read(site.Images with { Files = [path] }, NullLogger.Instance, cancel);
        if (!part.Images.All(image => image.IsDated))
        {
            throw new InputException($"{path} has no date. Put one in its name, as in chl_2024-03-15.tif.");
        }

        Admit(path, part);
        foreach (Image image in part.Images)
        {
            string name = $"{image.Time:yyyyMMdd'T'HHmmss'Z'}.nc",
                cloudy = Path.Combine(folder, Cloudy, name);
            string target = File.Exists(cloudy) ? cloudy : Path.Combine(folder, Clear, name);
            Archive one = part with { Images = [image] };
            GridWriter.Write(
                target,
                $"Satellite image at {site.Name}",
                one,
                [Layer.Of(part.Quantity, [image.Values])],
                cancel
            );
            _images[target] = one;
            NewImages++;
        }
    }

    private void Keep(string path, Archive one)
    {
        Admit(path, one);
        _images[path] = one;
    }

    private void Admit(string path, Archive part)
    {
        _first ??= part;
        if (!ArchiveReader.Match(_first.Grid, part.Grid))
        {
            throw new InputException($"{path} is on another grid than the site's archive.");
        }
    }

    private Scenes? Screen(Archive like)
    {
        (string Path, Image Image)[] held =
        [
            .. _images.Select(entry => (entry.Key, entry.Value.Images[0])).OrderBy(entry => entry.Item2.Time),
        ];
        Archive all = like with { Images = [.. held.Select(entry => entry.Image)] };
        Scenes? scenes = all.Images.Any(image =>
            image.Values.Any(value => value > 0 || (value <= 0 && !all.Quantity.IsChlorophyll))
        )
            ? Scenes.Of(all)
            : null;
        Scenes? openWater = scenes?.OpenWater();
        List<int> clear = [];
        foreach ((int image, (string path, _)) in held.Index())
        {
            double cloudPercent = 100 * (1 - (openWater?.Series.Coverage(image) ?? 0));
            bool isClear = cloudPercent == 0 || cloudPercent < site.Rules.MaxCloudPercent;
            string place = Path.Combine(folder, isClear ? Clear : Cloudy, Path.GetFileName(path));
            if (place != path)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(place)!);
                File.Move(path, place, overwrite: true);
            }

            clear.AddRange(isClear ? [image] : []);
        }

        CloudyImages = held.Length - clear.Count;
        return clear.Count == 0
            ? null
            : Scenes.Of(all with { Images = [.. clear.Select(image => all.Images[image])] }, scenes!.Scale);
    }

    /// <summary>A file that cannot be read is reported, and tried again on the next run.</summary>
    private bool Attempt(Action read)
    {
        try
        {
            read();
            return true;
        }
        catch (InputException error)
        {
            warnings.Add(error.Message);
            return false;
        }
    }
}
