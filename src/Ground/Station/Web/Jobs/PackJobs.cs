using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Packing;
using ChlEdge.Ground.Station.Operations.Maps;
using ChlEdge.Ground.Station.Web.Pictures;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Model;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Station.Web.Jobs;

/// <summary>A pack to build.</summary>
/// <param name="Images">An archive among the station's files, or a .chlpack that was built elsewhere.</param>
/// <param name="Box">West,south,east,north.</param>
/// <param name="From">The start of the mission. By default, now.</param>
/// <param name="Days">Its length.</param>
/// <param name="Depth">A chart of the sea floor among the station's files: NetCDF or GeoTIFF.</param>
internal sealed record PackRequest(
    string Images,
    string? Box = null,
    DateTimeOffset? From = null,
    double Days = 28,
    string? Depth = null
);

/// <summary>Builds packs as chledge pack does, and keeps the latest until they are sent.</summary>
internal sealed class PackJobs(ArchiveCache archives, TimeProvider clock)
{
    private const int MostDrafts = 32;

    private readonly Queue<KnownPack> _drafts = [];

    /// <summary>A pack that a job has built.</summary>
    public KnownPack Draft(string? id)
    {
        lock (_drafts)
        {
            return _drafts.FirstOrDefault(pack => $"{pack.Id:x8}" == id)
                ?? throw new InputException(
                    "the station holds no such pack. Build it again, and give the id in the job's result."
                );
        }
    }

    public JobResult Build(PackRequest request, JobContext job)
    {
        var pack = KnownPack.Of(
            request.Images.EndsWith(".chlpack", StringComparison.OrdinalIgnoreCase)
                ? Load(request)
                : Encode(request, job)
        );
        lock (_drafts)
        {
            _drafts.Enqueue(pack);
            if (_drafts.Count > MostDrafts)
            {
                _drafts.Dequeue();
            }
        }

        OutputFile.WriteBytes(job.File("prior.chlpack"), pack.Bytes);
        Prior prior = pack.Prior;
        int sent = new OperatorCommand(CommandKind.Pack, prior.ValidUntil) { Patch = PackPatch.Make(pack.Bytes, null) }
            .Encode()
            .Length;
        Expectation atLaunch = prior.At(prior.ValidFrom);
        float[] expected = [.. Enumerable.Range(0, prior.Sea.Cells).Select(cell => (float)atLaunch.Log10(cell))];
        return new([], Picture.OfChlorophyll(prior, "Expected", expected))
        {
            Pack = new(
                $"{pack.Id:x8}",
                pack.Bytes.Length,
                Chunk.CountFor(sent),
                prior.Sea.Cells,
                prior.ValidFrom,
                prior.ValidUntil,
                prior.SeaFloor is not null
            ),
        };
    }

    private byte[] Load(PackRequest request) =>
        request.Depth is null
            ? Pack.Load(archives.Shelf.Existing(request.Images)).Bytes
            : throw new InputException(
                "a chart cannot be added to a pack that is already built. Build it from the images."
            );

    private byte[] Encode(PackRequest request, JobContext job)
    {
        (DateTimeOffset from, double days) = MissionPeriod.Of(request.From, request.Days, clock);
        Func<Prior, Prior> addChart = archives.Charting(request.Depth, job);
        Archive archive = archives.Read(request.Images, request.Box, null, job);
        job.Log.Step("Fitting the seasonal cycle and the covariance");
        return Pack.Encode(addChart(PriorBuilder.Build(archive, from, days, job.Log, job.Cancel)));
    }
}
