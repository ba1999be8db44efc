using System.CommandLine;
using ChlEdge.Device.Missions;
using ChlEdge.Device.Platforms.Simulated;
using ChlEdge.Device.Reporting;
using ChlEdge.Device.Running;
using ChlEdge.Link.CommandLine;
using ChlEdge.Link.Delivery;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Link.Security;
using ChlEdge.Link.Storage;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Device.Cli;

internal static class RunCommand
{
    public static Command Create()
    {
        Option<string> name = Options.Parsed("--name", "The name that it was enrolled under.", "name", Topics.CheckName).Required();
        var key = new Option<string>("--key") { Description = "Its key, from 'chledge device add'.", HelpName = "file", Required = true };
        var data = new Option<string>("--data") { Description = "The folder for its store.", HelpName = "folder", Required = true };
        Option<BrokerAddress> broker = Options.Parsed("--broker", "The broker, such as mqtt://127.0.0.1:1883.", "address", BrokerAddress.Parse).Required();
        var authority = new Option<string>("--ca") { Description = "The certificates to trust, instead of the system's.", HelpName = "file" };
        var pack = new Option<string>("--pack") { Description = "A pack to use until the station sends one.", HelpName = "file" };
        Option<GeoPoint?> start = Options.Point("--simulate", "Be a simulated glider that is launched here.").Required();
        Option<double> cadence = Options.Number("--cadence-seconds", "The time between samples.", 0.001, 30 * 86_400.0, 60);
        Option<long?> dailyBytes = Options.Number("--daily-bytes", "The most bytes of messages in a day.", 500L, uint.MaxValue);
        var armed = new Option<bool>("--armed") { Description = "Steer from the start. Otherwise waypoints are advice until the operator arms it." };
        var echo = new Option<bool>("--echo") { Description = "Print each reading as time,lat,lon,chl once it is safe on the disk." };
        var command = new Command("run", "Run a mission: read, merge, plan, steer and report.") { name, key, data, broker, authority, pack, start, cadence, dailyBytes, armed, echo };
        var estimator = new EstimatorOptions(command);
        var planning = new PlanningOptions(command);
        command.SetAction(async (parsed, cancel) =>
        {
            PlanRequest request = planning.Read(parsed);
            var mission = new MissionSettings
            {
                Estimator = estimator.Read(parsed),
                Cadence = TimeSpan.FromSeconds(parsed.GetValue(cadence)),
                Vehicle = new() { SpeedMps = request.SpeedMps, Limits = request.Limits, Goal = request.Goal, MapTime = request.MapTime, Work = request.Work, Seed = request.Seed },
            };
            var settings = new DeviceSettings(parsed.GetRequiredValue(name), DeviceKey.Load(parsed.GetRequiredValue(key)), mission)
            {
                Armed = parsed.GetValue(armed),
                DailyBytes = parsed.GetValue(dailyBytes) ?? long.MaxValue,
                Pack = parsed.GetValue(pack) is { } path ? Pack.Load(path).Bytes : null,
            };
            var platform = new SimulatedPlatform(new WavyOcean(), TimeProvider.System, parsed.GetRequiredValue(start)!.Value, request.SpeedMps, (ulong)Random.Shared.NextInt64());
            await using var transport = new MqttTransport(parsed.GetRequiredValue(broker) with { CaFile = parsed.GetValue(authority) }, settings.Name, settings.Key);
            using var disk = new FolderDisk(parsed.GetRequiredValue(data));
            using var loop = new DeviceLoop(settings, platform, transport, disk, TimeProvider.System, parsed.Note)
            {
                Committed = (readings, isDurable) =>
                {
                    foreach (var reading in isDurable && parsed.GetValue(echo) ? readings : [])
                    {
                        parsed.Print($"{reading.Time.UtcDateTime:O},{reading.Position},{reading.Chl}");
                    }
                },
            };
            await loop.RunAsync(cancel);
        });
        return command;
    }
}
