using ChlEdge.Ground.Station.Hosting;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Security;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Simulation;

/// <summary>
/// Runs a deployment: the real device loops, on real files, against the real station over real MQTT. One device is
/// awake at a time and the clock jumps between wakings, so the machine's speed does not change the mission.
/// </summary>
/// <param name="deployment">What to run.</param>
/// <param name="host">A station on the deployment's clock, with the embedded broker.</param>
internal sealed class FleetRunner(Deployment deployment, StationHost host)
{
    // On the quay, before launch and after recovery, a device may call this often.
    private const int MostCalls = 200;

    /// <summary>Simulated seconds in a real one. By default it runs as fast as it can.</summary>
    public double Pace { get; init; } = double.PositiveInfinity;

    /// <summary>Until this time it runs as fast as it can, whatever the pace.</summary>
    public DateTimeOffset PaceFrom { get; init; }

    /// <summary>Whether a member's link is down just now.</summary>
    public Func<DeployedPlatform, bool> IsOutOfReach { get; init; } = _ => false;

    /// <summary>Runs a deployment against a station of its own.</summary>
    public static async Task<Delivery> RunAsync(Deployment deployment, ILogger log, CancellationToken cancel)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("chledge-station-");
        try
        {
            await using StationHost host = await StationHost.StartAsync(
                new(folder.FullName) { Clock = deployment.Clock },
                NullLogger.Instance,
                cancel
            );
            return await new FleetRunner(deployment, host).RunAsync(log, cancel);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>
    /// Enrols the members, sends them the pack, sails them, and collects what they still hold at the end.
    /// </summary>
    public async Task<Delivery> RunAsync(ILogger log, CancellationToken cancel)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("chledge-fleet-");
        List<FleetDevice> devices = [];
        try
        {
            var random = new SplitMix(deployment.Seed);
            foreach (DeployedPlatform member in deployment.Members)
            {
                devices.Add(Provision(member, Path.Combine(folder.FullName, member.Name), random.NextBits()));
            }

            foreach (
                DeployedPlatform[] fleet in deployment
                    .Members.Chunk(1 + PeerReadings.Slots)
                    .Where(_ => deployment.Share)
            )
            {
                host.Station.Share([.. fleet.Select(member => member.Name)]);
            }

            // On the quay the link is good.
            await CallUntilAsync(devices, device => device.HasPack, cancel);
            if (devices.Find(device => !device.HasPack && !IsOutOfReach(device.Member)) is { } unready)
            {
                throw new JobException($"{unready.Member.Name} did not get its pack from {host.Broker}.");
            }

            devices.ForEach(device => device.Link.Loss = deployment.Loss);
            List<double> heapMb = await SailAsync(devices, random, log, cancel);
            await CallUntilAsync(devices, device => device.IsDelivered || IsOutOfReach(device.Member), cancel);
            return Collect(devices) with { HeapMb = heapMb };
        }
        finally
        {
            foreach (FleetDevice device in devices)
            {
                await device.DisposeAsync();
            }

            folder.Delete(recursive: true);
        }
    }

    private static bool IsAboutNavigation(AlertKind kind) =>
        kind
            is AlertKind.Grounding
                or AlertKind.Straying
                or AlertKind.Fence
                or AlertKind.SafeState
                or AlertKind.Planner;

    private static async Task CallUntilAsync(
        List<FleetDevice> devices,
        Func<FleetDevice, bool> isDone,
        CancellationToken cancel
    )
    {
        foreach (FleetDevice device in devices)
        {
            for (int calls = 0; calls < MostCalls && !isDone(device); calls++)
            {
                await device.WakeAsync(sample: false, cancel);
            }
        }
    }

    private FleetDevice Provision(DeployedPlatform member, string folder, ulong seed)
    {
        var key = DeviceKey.Generate();
        _ = host.Station.Devices().Any(device => device.Name == member.Name)
            ? host.Station.SetKey(member.Name, key)
            : host.Station.Enrol(member.Name, key);
        host.Station.SendPack(member.Name, deployment.Pack, "simulation");
        return new(
            member,
            key,
            folder,
            deployment.Clock,
            new(host.Broker, member.Name, key, seed, () => IsOutOfReach(member)),
            seed
        );
    }

    /// <summary>Returns <see cref="Delivery.HeapMb"/>.</summary>
    private async Task<List<double>> SailAsync(
        List<FleetDevice> devices,
        SplitMix random,
        ILogger log,
        CancellationToken cancel
    )
    {
        DateTimeOffset launch = deployment.Clock.GetUtcNow();
        TimeSpan length = deployment.Until - launch;
        var cuts = new Queue<(DateTimeOffset Time, FleetDevice Device)>(
            Enumerable
                .Range(0, deployment.PowerCuts)
                .Select(_ => (Time: launch + (random.NextDouble() * length), devices[random.Next(devices.Count)]))
                .OrderBy(cut => cut.Time)
        );
        var wakings = new PriorityQueue<FleetDevice, (DateTimeOffset Time, int Order)>(
            devices.Select((device, order) => (device, (launch, order)))
        );
        var updates = new Queue<(DateTimeOffset Time, byte[] Pack)>(deployment.Updates);
        List<double> heapMb = [];
        while (
            wakings.TryDequeue(out FleetDevice? device, out (DateTimeOffset Time, int Order) waking)
            && waking.Time < deployment.Until
        )
        {
            await AdvanceAsync(waking.Time, cancel);
            bool sample = waking.Time >= device.SampleAt;
            TimeSpan interval = await device.WakeAsync(sample, cancel);
            device.SampleAt = sample ? waking.Time + interval : device.SampleAt;
            wakings.Enqueue(device, (device.SailToNextWaking(deployment.Until), waking.Order));
            while (waking.Time - launch >= (heapMb.Count + 1) * length / 10)
            {
                GC.Collect();
                heapMb.Add(Math.Round(GC.GetTotalMemory(forceFullCollection: false) / 1e6, 1));
                int readings = host.Station.Devices().Sum(view => view.Readings);
                log.Inform(
                    $"day {(waking.Time - launch).TotalDays:0} of {length.TotalDays:0}: "
                        + $"{readings} readings on the ground"
                );
            }
        }

        await AdvanceAsync(deployment.Until, cancel);
        await CallUntilAsync(devices, device => device.CutsDue == 0, cancel);
        return heapMb;

        async Task AdvanceAsync(DateTimeOffset time, CancellationToken cancel)
        {
            await Task.Delay(time > PaceFrom ? (time - deployment.Clock.GetUtcNow()) / Pace : TimeSpan.Zero, cancel);
            deployment.Clock.Set(time);
            while (updates.TryPeek(out (DateTimeOffset Time, byte[] Pack) update) && update.Time <= time)
            {
                devices.ForEach(device => host.Station.SendPack(device.Member.Name, update.Pack, "simulation"));
                updates.Dequeue();
            }

            while (cuts.TryPeek(out (DateTimeOffset Time, FleetDevice) cut) && cut.Time <= time)
            {
                cuts.Dequeue().Device.CutsDue++;
            }
        }
    }

    private Delivery Collect(List<FleetDevice> devices)
    {
        string[] names = [.. devices.Select(device => device.Member.Name)];
        List<IReadOnlyList<Reading>> readings =
        [
            .. names.Select(name => host.Station.Readings(name).Select(reading => reading.Reading).ToList()),
        ];
        return new(
            readings,
            readings.Sum(series => series.Count - series.Distinct().Count()),
            devices.Sum(device => device.Link.SentBytes),
            names.Sum(name => host.Station.Device(name).DownlinkBytes),
            names.Sum(name => host.Station.Decisions(name).Count),
            host.Station.Alerts().Count(alert => alert.Alarm.Kind == AlertKind.Bloom && names.Contains(alert.Device))
        )
        {
            Dangers =
            [
                .. host
                    .Station.Alerts()
                    .Where(alert => names.Contains(alert.Device) && IsAboutNavigation(alert.Alarm.Kind))
                    .DistinctBy(alert => (alert.Device, alert.Alarm.Kind)),
            ],
        };
    }
}
