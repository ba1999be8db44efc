using System.Globalization;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations.Orders;
using ChlEdge.Ground.Station.Web.Guarding;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ChlEdge.Ground.Station.Web.Watching;

/// <summary>Whether the station can store what it is sent: ok or failing.</summary>
internal sealed record Health(string Status);

/// <summary>The health route, and metrics in Prometheus's text format.</summary>
internal static class Metrics
{
    public static void Map(RouteGroupBuilder routes, GroundStation station)
    {
        routes
            .MapGet("/api/health", () =>
                station.Problem is null
                    ? Results.Ok(new Health("ok"))
                    : Results.Json(new Health("failing"), statusCode: StatusCodes.Status503ServiceUnavailable)
            )
            .Produces<Health>()
            .Produces<Health>(StatusCodes.Status503ServiceUnavailable)
            .WithMetadata(Right.None)
            .WithSummary("Whether the station can store what it is sent.");
        routes
            .MapGet("/metrics", () => TypedResults.Text(Text(station), "text/plain; version=0.0.4; charset=utf-8"))
            .Produces<string>(contentType: "text/plain")
            .WithSummary("Metrics for Prometheus.");
    }

    private static string Text(GroundStation station)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        IReadOnlyList<DeviceView> devices = station.Devices();
        Dictionary<string, int> open = Alert.Open(station.Alerts()).CountBy(alert => alert.Device).ToDictionary();
        Whole("store_writable", "1 if the store can be written.", station.Problem is null ? 1 : 0);
        Whole("messages_total", "Messages taken in since the start.", station.Messages);
        Whole("refused_messages_total", "Messages refused since the start.", station.Refused);
        Whole("devices", "Devices that are enrolled and not revoked.", devices.Count(device => !device.IsRevoked));
        Each("last_contact_timestamp_seconds", "When it was last heard.", device =>
            device.LastContact?.ToUnixTimeSeconds()
        );
        Each("silent", "1 if a contact is well overdue.", device => device.IsSilent ? 1 : 0);
        Each("problems", "Things that are wrong with it now.", device =>
            Problem.Of(CommandJudge.For(station, device)).Count
        );
        Each("open_alerts", "Alerts that nobody has acknowledged.", device => open.GetValueOrDefault(device.Name));
        Each("pending_commands", "Commands that are queued or delivered, and not yet applied.", device =>
            station.Commands(device.Name).Count(command => command.IsPending)
        );
        Each("battery_ratio", "The share of its battery that is left.", device => device.Status?.Battery);
        Each("backlog_readings", "Readings that it had not delivered at its last contact.", device =>
            device.Status?.Backlog
        );
        Each("today_bytes", "Bytes that it has used in this UTC day.", device => device.Status?.BytesToday);
        Each("budget_bytes", "Its daily budget.", device =>
            device.Status?.DailyBytes is > 0 and long bytes ? bytes : null
        );
        Each("sensor_gain_ratio", "What its sensor reads, divided by the truth.", device =>
            device.Status is { PackId: not 0 } status ? status.Gain.Value : null
        );
        Each("chlorophyll_mg_per_m3", "Its latest reading.", device => device.LatestReading?.Chl);
        Each("readings_total", "Readings stored.", device => device.Readings);
        Each("uplink_bytes_total", "Bytes that it has sent.", device => device.UplinkBytes);
        Each("downlink_bytes_total", "Bytes sent to it.", device => device.DownlinkBytes);
        return text.ToString();

        void Head(string name, string help)
        {
            string type = name.EndsWith("_total", StringComparison.Ordinal) ? "counter" : "gauge";
            text.WriteLine($"# HELP {name} {help}\n# TYPE {name} {type}");
        }

        void Whole(string name, string help, long value)
        {
            Head($"chledge_{name}", help);
            text.WriteLine($"chledge_{name} {value}");
        }

        // A device's name has no character that a label would have to escape.
        void Each(string name, string help, Func<DeviceView, double?> measure)
        {
            Head($"chledge_device_{name}", help);
            foreach (
                (string device, double? value) in devices
                    .Select(device => (device.Name, Value: measure(device)))
                    .Where(sample => sample.Value is not null)
            )
            {
                text.WriteLine($"chledge_device_{name}{{device=\"{device}\"}} {value}");
            }
        }
    }
}
