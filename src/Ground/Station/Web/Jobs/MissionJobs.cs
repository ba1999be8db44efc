using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Packing;
using ChlEdge.Ground.Simulation;
using ChlEdge.Ground.Station.Operations.Maps;
using ChlEdge.Ground.Station.Web.Steering;
using ChlEdge.Ground.Station.Web.Watching;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Station.Web.Jobs;

/// <summary>A pack to build.</summary>
/// <param name="Images">An archive among the station's files, or a .chlpack that was built elsewhere.</param>
/// <param name="Box">West,south,east,north.</param>
/// <param name="From">The start of the mission. By default, now.</param>
/// <param name="Days">Its length.</param>
internal sealed record PackRequest(string Images, string? Box = null, DateTimeOffset? From = null, double Days = 28);

/// <summary>A mission to simulate, on the archive's latest images of the same season.</summary>
internal sealed record RehearsalRequest(
    string Images,
    string? Box = null,
    DateTimeOffset? From = null,
    double Days = 28,
    int Gliders = 1,
    double SpeedMps = 0.25,
    Place? Launch = null,
    LimitsPlan? Limits = null
);

/// <summary>The operations of chledge pack and simulate.</summary>
internal sealed class MissionJobs(ArchiveCache archives, TimeProvider clock)
{
    private const int MostDrafts = 32;

    private readonly Queue<KnownPack> _drafts = [];

    /// <summary>A pack that a job has built.</summary>
    public byte[] Draft(string? id)
    {
        lock (_drafts)
        {
            return _drafts.FirstOrDefault(pack => $"{pack.Id:x8}" == id)?.Bytes
                ?? throw new InputException(
                    "the station holds no such pack. Build it again, and give the id in the job's result."
                );
        }
    }

    public JobResult Build(PackRequest request, JobContext job)
    {
        var pack = KnownPack.Of(
            request.Images.EndsWith(".chlpack", StringComparison.OrdinalIgnoreCase)
                ? Pack.Load(archives.Shelf.Existing(request.Images)).Bytes
                : Encode(request, job)
        );
        lock (_drafts)
        {
            _drafts.Enqueue(pack);
            _ = _drafts.Count > MostDrafts && _drafts.TryDequeue(out _);
        }

        OutputFile.WriteBytes(job.File("prior.chlpack"), pack.Bytes);
        Prior prior = pack.Prior;
        int sent = new OperatorCommand(CommandKind.Pack, prior.ValidUntil) { Patch = PackPatch.Make(pack.Bytes, null) }
            .Encode()
            .Length;
        return new([], Drawn(prior.Sea, "Expected", HeldOutSea.Expected(prior, prior.ValidFrom)))
        {
            Pack = new(
                $"{pack.Id:x8}",
                pack.Bytes.Length,
                Chunk.CountFor(sent),
                prior.Sea.Cells,
                prior.ValidFrom,
                prior.ValidUntil
            ),
        };
    }

    public JobResult Rehearse(RehearsalRequest request, JobContext job)
    {
        (DateTimeOffset from, double days) = Period(request.From, request.Days);
        Archive archive = archives.Read(request.Images, request.Box, null, job);
        DateTimeOffset end = from.AddDays(days);
        while (end > archive.Images[^1].End)
        {
            end = end.AddYears(-1);
        }

        job.Log.Step("Building a pack from the images before the rehearsal");
        var sea = HeldOutSea.From(archive, days, end, job.Log, cancel: job.Cancel);

        // The recovery falls on the same day of the mission as it will at sea.
        Limits limits = request.Limits?.ToLimits() ?? new();
        limits = limits.Recovery is { } recovery
            ? limits with
            {
                Recovery = recovery with { Deadline = sea.Start + (recovery.Deadline - from) },
            }
            : limits;
        var scenario = new Scenario
        {
            Days = days,
            Gliders = RequestBounds.Check("gliders", request.Gliders, 1, 8),
            Launch = request.Launch?.ToPoint(),
            Vehicle = new() { SpeedMps = RequestBounds.Check("speed_mps", request.SpeedMps, 0.05, 5), Limits = limits },
        };
        Rehearsal run = Rehearsal.RunAsync(sea, scenario, job.Log, job.Cancel).GetAwaiter().GetResult();
        job.Log.Step("Comparing it with fixed plans");
        string title = RehearsalReport.Title(run, isSynthetic: false);
        OutputFile.WriteBytes(job.File("rehearsal.png"), RehearsalFigure.Png(run, title));
        float[] merged = Array.ConvertAll(run.Planned.History[^1].Map, cell => (float)cell.Log10);
        return new(
            [
                $"{title}. Gain is how far the last map's error is below climatology's. Each glider would send {run.Delivery.UplinkBytes / days / scenario.Gliders:0} bytes a day.",
            ],
            Drawn(sea.Prior.Sea, "Merged", merged)
        )
        {
            Scores = [.. run.Strategies.Select(way => new Score(way.Name, way.Mapping.Error, run.Gain(way.Mapping)))],
            Tracks =
            [
                .. run.Deployment.Members.Zip(run.Delivery.Readings, (member, readings) =>
                    Track.Of(member.Name, readings)
                ),
            ],
        };
    }

    private static Picture Drawn(Sea sea, string title, float[] log10) =>
        Picture.Of(sea, PictureLayer.Of("chl", title, PictureLayer.Chlorophyll, LayerScale.Log, sea, log10));

    private (DateTimeOffset From, double Days) Period(DateTimeOffset? from, double days) =>
        (RequestBounds.Check("from", from) ?? clock.GetUtcNow(), RequestBounds.Check("days", days, 0.1, 366));

    private byte[] Encode(PackRequest request, JobContext job)
    {
        (DateTimeOffset from, double days) = Period(request.From, request.Days);
        Archive archive = archives.Read(request.Images, request.Box, null, job);
        job.Log.Step("Fitting the seasonal cycle and the covariance");
        return Pack.Encode(PriorBuilder.Build(archive, from, days, job.Log, job.Cancel));
    }
}
