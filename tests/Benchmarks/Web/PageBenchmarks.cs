using System.Net;
using BenchmarkDotNet.Attributes;
using ChlEdge.Ground.Simulation;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Hosting;
using ChlEdge.Ground.Station.Web;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Link.Security;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Logging;
using Microsoft.Playwright;

namespace ChlEdge.Benchmarks.Web;

/// <summary>
/// Chromium opens a station of 100 gliders with 10,000 readings each, in a new tab with an empty cache. The time runs until the
/// map, its coast and any plot are drawn. A reading arrives before each load, so the station has no map ready. The target is a second.
/// </summary>
[IterationCount(6)]
[WarmupCount(1)]
[InvocationCount(1)]
public class PageBenchmarks
{
    private const int Devices = 100;
    private const int Readings = 10_000;
    private const int BatchReadings = 40;
    private const string MapDrawn =
        "document.querySelector('.field-layer') && document.querySelector('.symbol') && document.querySelector('.leaflet-tile-loaded')";

    private static readonly TimeSpan Cadence = TimeSpan.FromMinutes(4);

    private readonly SimulatedClock _clock = new(Priors.Start);
    private readonly Random _random = new(1);
    private DirectoryInfo _folder;
    private StationHost _host;
    private WebServer _web;
    private IPlaywright _playwright;
    private IBrowser _browser;
    private IPage _page;
    private int _sent;

    [GlobalSetup]
    public async Task Start()
    {
        _folder = Directory.CreateTempSubdirectory("chledge-benchmark-");
        _host = await StationHost.StartAsync(
            new(_folder.FullName) { Clock = _clock },
            StandardErrorLogger.For(Console.Error)
        );
        byte[] pack = Pack.Encode(Priors.Random(Priors.Sea(100, 100), _random, modes: 8));
        _clock.Set(Priors.Start + (Readings * Cadence));
        for (int index = 0; index < Devices; index++)
        {
            Launch($"glider-{index}", pack);
        }

        _sent = Readings;
        ArgumentOutOfRangeException.ThrowIfNotEqual(
            _host.Station.Devices().Sum(device => device.Readings),
            Devices * Readings
        );
        _web = await WebServer.StartAsync(
            _host,
            new(new IPEndPoint(IPAddress.Loopback, 0)),
            RehearsalJob.Run,
            StandardErrorLogger.For(Console.Error)
        );
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = Environment.GetEnvironmentVariable("CHROMIUM") ?? "/usr/bin/chromium" }
        );
    }

    [IterationSetup]
    public void OpenTab()
    {
        _host.Station.Receive(
            Message(
                "glider-0",
                ++_sent,
                new ReadingBatch([LoggedReading.Of(_sent, new(_clock.GetUtcNow(), new(22, 62), 1))])
            )
        );
        _page = _browser
            .NewPageAsync(
                new()
                {
                    ViewportSize = new() { Width = 1360, Height = 850 },
                }
            )
            .Result;

        // Opening a window keeps the browser busy for a while, which is not the page's doing.
        _page.GotoAsync($"{_web.Url}/api/health").Wait();
        Thread.Sleep(1500);
    }

    /// <summary>The page's own files, with no map to draw.</summary>
    [Benchmark(Baseline = true)]
    public Task DataPage() => LoadAsync("data", "document.querySelector('td small')");

    [Benchmark]
    public Task Map() => LoadAsync("", $"{MapDrawn} && document.querySelectorAll('.device').length === {Devices}");

    [Benchmark]
    public Task DevicePage() => LoadAsync("device/glider-7", $"{MapDrawn} && document.querySelector('.plot canvas')");

    [IterationCleanup]
    public void CloseTab() => _page.CloseAsync().Wait();

    [GlobalCleanup]
    public async Task Stop()
    {
        await _browser.DisposeAsync();
        _playwright.Dispose();
        await _web.DisposeAsync();
        await _host.DisposeAsync();
        _folder.Delete(recursive: true);
    }

    private async Task LoadAsync(string view, string isDrawn)
    {
        await _page.GotoAsync($"{_web.Url}/#/{view}", new() { WaitUntil = WaitUntilState.Commit });
        await _page.EvaluateAsync(
            $"new Promise((done) => {{ const look = () => requestAnimationFrame({isDrawn} ? done : look); look(); }})"
        );
    }

    /// <summary>Each glider sails a wide circle of its own.</summary>
    private void Launch(string name, byte[] pack)
    {
        _host.Station.Enrol(name, DeviceKey.Generate());
        IssuedCommand sent = _host.Station.SendPack(name, pack, "benchmark");
        double lat = 20.6 + (2.8 * _random.NextDouble());
        double lon = 60.6 + (2.8 * _random.NextDouble());
        GeoPoint Place(int step) => new(lat + (0.5 * Math.Sin(step / 1700.0)), lon + (0.5 * Math.Cos(step / 1700.0)));
        Reading Sample(int step) =>
            new(
                Priors.Start + (step * Cadence),
                Place(step),
                double.Exp10((0.3 * Math.Sin(Place(step).Lat * 3)) + (0.1 * _random.NextDouble()))
            );
        var status = new Status
        {
            Time = _clock.GetUtcNow(),
            Position = Place(Readings),
            Battery = 0.7,
            IsVehicle = true,
            PackId = sent.PackId,
            NextContactIn = TimeSpan.FromHours(4),
        };
        IEnumerable<MessagePart> batches = Enumerable
            .Range(0, Readings)
            .Select(step => LoggedReading.Of(step, Sample(step), Verdict.Used))
            .Chunk(BatchReadings)
            .Select(batch => new ReadingBatch(batch));
        _host.Station.Receive([
            .. batches
                .Append(new CommandResult(sent.Id, CommandState.Applied))
                .Append(status)
                .Select((part, number) => Message(name, number + 1, part)),
        ]);
    }

    private Publication Message(string name, int number, MessagePart part) =>
        new(Topics.Up(name), new UpMessage(1, number, [part]).Sealed(_host.Station.KeyOf(name)!));
}
