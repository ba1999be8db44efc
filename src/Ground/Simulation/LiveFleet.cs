using System.Collections.Concurrent;
using ChlEdge.Device.Missions;
using ChlEdge.Device.Platforms.Simulated;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Hosting;
using ChlEdge.Ground.Station.Web;
using ChlEdge.Ground.Station.Web.Files;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Security;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Tables;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Simulation;

/// <summary>
/// Three gliders and two moorings on the synthetic sea, sailing slowly enough to watch and to command, with a station
/// and its page.
/// </summary>
internal sealed class LiveFleet : IAsyncDisposable
{
    public const string Images = "synthetic-sea";

    private const int Gliders = 3;
    private const double Days = 180;
    private const string Pilot = "demo";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("chledge-demo-");
    private readonly Archive _archive;
    private readonly ScenarioLayout _layout;
    private readonly Deployment _deployment;
    private StationHost? _host;
    private WebServer? _web;

    private LiveFleet(ulong seed, CancellationToken cancel)
    {
        _archive = SyntheticSea.Archive(seed);
        var sea = HeldOutSea.From(_archive, Days, null, NullLogger.Instance, moving: true, cancel);
        sea = sea with { Prior = sea.Prior.WithSeaFloor(SyntheticSea.Floor()) };
        _layout = new(
            sea,
            new()
            {
                Days = Days,
                Gliders = Gliders,
                Moorings = 2,
                Seed = seed,
            }
        );
        var clock = new SimulatedClock(sea.Start);
        _deployment = new(
            _layout.PackBytes,
            [.. Enumerable.Range(0, Starts.Length).Select(index => MemberOf(index, clock, sea.End, seed))],
            clock,
            sea.End
        )
        {
            Seed = seed,
        };
    }

    public GroundStation Station => _host!.Station;

    public string Url => _web!.Url;

    /// <summary>The devices whose link is down.</summary>
    public ConcurrentDictionary<string, bool> OutOfReach { get; } = [];

    private static GeoPoint[] Starts { get; } =
    [new(31.2, -39.9), new(30.75, -39.6), new(30.22, -40.25), new(30.85, -40.2), new(31.3, -39.15)];

    private DateTimeOffset Now => _deployment.Clock.GetUtcNow();

    public static async Task<LiveFleet> StartAsync(
        WebOptions options,
        ulong seed,
        ILogger log,
        CancellationToken cancel
    )
    {
        var fleet = new LiveFleet(seed, cancel);
        try
        {
            fleet.DeliverImages();
            fleet.WriteSamples(seed);
            fleet._host = await StationHost.StartAsync(
                new(fleet._folder.FullName) { Clock = fleet._deployment.Clock },
                log,
                cancel
            );
            fleet._web = await WebServer.StartAsync(
                fleet._host,
                options with
                {
                    Watch = new(Images),
                    WatchEvery = TimeSpan.FromSeconds(2),
                },
                RehearsalJob.Run,
                log,
                cancel
            );
            return fleet;
        }
        catch
        {
            await fleet.DisposeAsync();
            throw;
        }
    }

    /// <param name="pace">Simulated seconds in a real one.</param>
    /// <param name="headStart">How much of the mission passes at once, so that there is something to see.</param>
    /// <param name="cancel">Ends the mission.</param>
    public async Task SailAsync(double pace, TimeSpan headStart, CancellationToken cancel)
    {
        OperatorCommand[] limits =
        [
            new(CommandKind.Fence, _deployment.Until)
            {
                Fence = Region.Outline(
                    new(30.08, -40.9),
                    new(30.08, -38.9),
                    new(30.5, -38.7),
                    new(31.56, -38.7),
                    new(31.56, -40.9)
                ),
            },
            new(CommandKind.MinDepth, _deployment.Until) { MinDepthM = 20 },
            new(CommandKind.Recovery, _deployment.Until)
            {
                Recovery = new(new(30.3, -39.1), _deployment.Until, TimeSpan.FromDays(1)),
            },
        ];
        foreach (DeployedPlatform member in _deployment.Members.Take(Gliders))
        {
            Station.Enrol(member.Name, DeviceKey.Generate());
            Array.ForEach(limits, command => Station.Issue(member.Name, command, Pilot));
        }

        var fleet = new FleetRunner(_deployment, _host!)
        {
            Pace = pace,
            PaceFrom = Now + headStart,
            IsOutOfReach = member => OutOfReach.ContainsKey(member.Name),
        };
        Task sailing = Task.Run(() => fleet.RunAsync(NullLogger.Instance, cancel), cancel);
        while (await Task.WhenAny(sailing, Task.Delay(1000, CancellationToken.None)) != sailing)
        {
            DeliverImages();
        }

        await sailing;
    }

    public async ValueTask DisposeAsync()
    {
        await (_web?.DisposeAsync() ?? default);
        await (_host?.DisposeAsync() ?? default);
        _folder.Delete(recursive: true);
    }

    /// <summary>The second glider's sensor reads high and spikes, to show what is made of that.</summary>
    private DeployedPlatform MemberOf(int index, TimeProvider clock, DateTimeOffset until, ulong seed)
    {
        bool isGlider = index < Gliders;
        var platform = new SimulatedPlatform(
            _layout.Ocean,
            clock,
            Starts[index],
            isGlider ? 0.25 : 0,
            (seed << 16) + (ulong)index
        )
        {
            Endurance = TimeSpan.FromDays(Days * (1.25 + (0.2 * index))),
            Sensor = index == 1 ? new(Gain: 1.4, SpikeChance: 0.02, Quenching: 0.3) : new(Quenching: 0.3),
        };
        var settings = new MissionSettings { Cadence = TimeSpan.FromHours(2), BloomChl = 2 };
        return isGlider
            ? new(
                $"glider-{index + 1}",
                settings with
                {
                    Vehicle = new() { HorizonKm = 120, Seed = seed + (ulong)index },
                },
                platform
            )
            {
                DailyBytes = 20_000,
            }
            : new($"mooring-{index + 1 - Gliders}", settings with { Mooring = new((int)(8 * Days), until) }, platform);
    }

    /// <summary>
    /// Each image comes when its period is over, as from a satellite, and the station's watch does the rest.
    /// </summary>
    private void DeliverImages()
    {
        foreach (Image image in _archive.Images.Where(image => image.End <= Now))
        {
            string path = Path.Combine(FileShelf.FolderIn(_folder.FullName), Images, $"{image.Start:yyyy-MM-dd}.nc");
            if (!File.Exists(path))
            {
                GridWriter.Write(
                    path,
                    "A synthetic sea",
                    _archive with
                    {
                        Images = [image],
                    },
                    Layer.Of(_archive.Quantity, [image.Values])
                );
            }
        }
    }

    /// <summary>Bottle samples for the workbench, by which the satellite reads low, and more so in the north.</summary>
    private void WriteSamples(ulong seed)
    {
        var random = new SplitMix(seed);
        Image image = _archive.Before(Now).Images[^1];
        GeoGrid grid = _archive.Grid;
        double ErrorLog10(int pixel) => (0.3 * pixel / grid.Pixels) + (0.03 * random.NextGaussian());
        IEnumerable<int> pixels = Enumerable
            .Range(0, 60)
            .Select(_ => random.Next(grid.Pixels))
            .Where(pixel => image.Values[pixel] > 0);
        new CsvTable<int>()
            .Time("time", _ => image.Time)
            .Place(pixel => grid.Centre(pixel))
            .Column("chl", pixel => $"{image.Values[pixel] * double.Exp10(ErrorLog10(pixel)):0.###}")
            .Write(Path.Combine(FileShelf.FolderIn(_folder.FullName), "synthetic-samples.csv"), pixels);
    }
}
