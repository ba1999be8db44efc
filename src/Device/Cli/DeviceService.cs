using ChlEdge.Device.Configuration;
using ChlEdge.Device.Drivers;
using ChlEdge.Device.Platforms.Real;
using ChlEdge.Device.Running;
using ChlEdge.Device.Telemetry.Transports;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Storage.Disks;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Cli;

/// <summary>A configured device, put together from its real parts.</summary>
internal sealed class DeviceService : IAsyncDisposable
{
    private readonly FolderDisk _disk;
    private readonly ConfiguredDrivers _drivers;
    private readonly RealPlatform _platform;
    private readonly BackgroundWatch _watch;
    private readonly ITransport _transport;
    private readonly ILogger _log;

    public DeviceService(DeviceConfiguration configuration, Action<IReadOnlyList<Reading>, bool> committed, ILogger log)
    {
        // The folder is locked first, so a second copy of the program touches no port or pin.
        DeviceSettings settings = configuration.Device;
        _log = log;
        _disk = new(configuration.DataFolder);
        _drivers = new(configuration.Platform, TimeProvider.System, log);
        _platform = new(_drivers, new(configuration.DataFolder, log), log);

        // The system's clock has to be read twice before it is believed, and the watch begins with the second time.
        _drivers.ReadSystemClock();
        _watch = new(_platform, _drivers.Clock);
        _transport = configuration switch
        {
            { Broker: { } broker } => new MqttTransport(broker, settings.Name, settings.Key),
            { Modem: { } modem } => new SbdTransport(modem, _drivers.Board),
            _ => new NoTransport(),
        };
        Loop = new(settings, _platform, _transport, _disk, TimeProvider.System, log) { Committed = committed };
        log.Inform($"{settings.Name} has started, with its data in {configuration.DataFolder}.");
        if (Loop.Mission is null)
        {
            log.Warn(
                "there is no pack yet. "
                    + "Readings are kept and reported, but nothing is decided until the station sends one."
            );
        }
    }

    public DeviceLoop Loop { get; }

    public async Task RunAsync(CancellationToken cancel)
    {
        await using (new SystemdWatchdog(() => _watch.IsAlert, Environment.GetEnvironmentVariable))
        {
            await Loop.RunAsync(cancel);
        }

        _log.Inform("Stopped, with everything saved.");
    }

    /// <summary>Returns how long it should be until the next waking, or null if it was stopped.</summary>
    public async Task<TimeSpan?> WakeOnceAsync(CancellationToken cancel)
    {
        try
        {
            _platform.IsLastWaking = true;
            TimeSpan sleep = await Loop.WakeAsync(sample: true, cancel);
            await _watch.AwaitVehicleAsync(cancel);

            // A refused waypoint or a safe state arises after the status was made, and the power is about to go.
            if (_platform.HasNews)
            {
                sleep = await Loop.WakeAsync(sample: false, cancel);
                await _watch.AwaitVehicleAsync(cancel);
            }

            return sleep;
        }
        catch (OperationCanceledException) when (cancel.IsCancellationRequested)
        {
            Loop.KeepWaitingReadings();
            _log.Inform("Stopped, with everything saved.");
            return null;
        }
    }

    public async ValueTask DisposeAsync()
    {
        Loop.Dispose();
        await _transport.DisposeAsync();
        await _watch.DisposeAsync();
        _drivers.Dispose();
        _disk.Dispose();
    }

    private sealed class NoTransport : ITransport
    {
        public bool AnswersPromptly => false;

        public string Problem => "there is no [link], so readings stay on this board.";

        public Task<bool> SendAsync(byte[] message, CancellationToken cancel) => Task.FromResult(false);

        public Task<byte[]?> ReceiveAsync(bool expected, CancellationToken cancel) => Task.FromResult<byte[]?>(null);

        public ValueTask DisposeAsync() => default;
    }
}
