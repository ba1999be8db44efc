using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json.Nodes;
using ChlEdge.Device.Drivers;
using ChlEdge.Device.Drivers.Fluorometers;
using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Bench;

/// <summary>Prints each sample with its time and place. Whatever is not known is null, and never a guess.</summary>
internal static class Probe
{
    private static readonly TimeSpan PrintEvery = TimeSpan.FromMilliseconds(100);

    // The first samples are held this long for the first fix, which then dates them.
    private static readonly TimeSpan HoldAtStart = TimeSpan.FromSeconds(5);

    /// <exception cref="JobException">Nothing was read.</exception>
    public static async Task RunAsync(
        ConfiguredDrivers drivers,
        Action<string> print,
        ILogger log,
        CancellationToken stop
    )
    {
        var taken = new ConcurrentQueue<(ChlSample? Sample, TimeSpan Uptime, Fix? Fix, bool Early, double? DepthM)>();
        void Take(ChlSample? sample) =>
            taken.Enqueue(
                (
                    sample,
                    drivers.Clock.Uptime,
                    drivers.FixIsVoid ? null : drivers.Fix,
                    drivers.Measured is null && !drivers.FixIsVoid,
                    drivers.Vehicle?.DepthM
                )
            );
        Task streaming = drivers.Fluorometer?.StreamAsync(sample => Take(sample), stop) ?? Task.CompletedTask;
        bool expectsFix = drivers.Settings.Position.Receiver is not null || drivers.Vehicle is not null;
        int printed = 0;
        int placed = 0;
        bool running = true;
        for (int tick = 0; running; tick++)
        {
            drivers.ReadSystemClock();
            if (tick % 10 == 0)
            {
                drivers.Battery?.Measure();
            }

            if (tick % 10 == 9 && drivers.Fluorometer is null)
            {
                Take(null);
            }

            running = await StoppableWait.PauseAsync(PrintEvery, stop);
            await (running ? Task.CompletedTask : streaming);
            bool hold = running && expectsFix && drivers.Fix is null && drivers.Clock.Uptime < HoldAtStart;
            while (
                !hold
                && taken.TryDequeue(out (ChlSample? Sample, TimeSpan Uptime, Fix? Fix, bool Early, double? DepthM) next)
            )
            {
                Fix? fix = next.Fix ?? (next.Early ? drivers.Fix : null);
                print(Line(drivers, next.Sample, drivers.Clock.Provisional(next.Uptime), fix, next.DepthM));
                printed = printed + 1;
                placed = placed + (fix is null ? 0 : 1);
            }
        }

        if (printed == 0 || (drivers.Fluorometer is null && placed == 0))
        {
            string cause = drivers.Fluorometer is null
                ? drivers.ReceiverProblem ?? "Can the antenna see the sky?"
                : drivers.Fluorometer.Problem ?? drivers.Fluorometer.Hint;
            throw new JobException($"no {(drivers.Fluorometer is null ? "fix" : "reading")} came. {cause}");
        }

        if (expectsFix && placed == 0)
        {
            log.Warn(
                "no fix came, so the readings have no position. "
                    + "Can the antenna see the sky, and is the baud rate right?"
            );
        }
    }

    private static string Line(
        ConfiguredDrivers drivers,
        ChlSample? sample,
        DateTimeOffset? time,
        Fix? fix,
        double? depthM
    )
    {
        var line = new JsonObject
        {
            ["time"] = time?.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture),
            ["lat"] = Rounded(fix?.Position.Lat, 7),
            ["lon"] = Rounded(fix?.Position.Lon, 7),
            ["chl"] = Rounded(sample?.Chl, 6),
        };
        (string Name, JsonNode? Value)[] extras =
        [
            (sample?.Gain is null ? "counts" : "volts", Rounded(sample?.Raw, 4)),
            ("gain", sample?.Gain),
            ("saturated", sample is { Saturated: true } ? true : null),
            ("depth_m", depthM),
            ("battery_volts", Rounded(drivers.Battery?.Charge?.Volts, 3)),
            ("battery_amps", Rounded(drivers.Battery?.Charge?.Amps, 4)),
            ("battery_percent", Rounded(100 * drivers.Charge, 1)),
        ];
        foreach ((string name, JsonNode? value) in extras.Where(extra => extra.Value is not null))
        {
            line[name] = value;
        }

        return line.ToJsonString();
    }

    private static double? Rounded(double? value, int digits) =>
        value is { } number ? Math.Round(number, digits) : null;
}
