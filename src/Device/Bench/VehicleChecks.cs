using ChlEdge.Device.Drivers;
using ChlEdge.Device.Drivers.Vehicles;
using ChlEdge.Device.Drivers.Vehicles.Slocum;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;

namespace ChlEdge.Device.Bench;

/// <summary>The self-test's questions to a vehicle.</summary>
/// <param name="drivers">The vehicle, and its position.</param>
/// <param name="until">Waits for a condition, up to a time, and says whether it came true.</param>
internal sealed class VehicleChecks(IDrivers drivers, Func<Func<bool>, TimeSpan, Task<bool>> until)
{
    // Far enough for a glider's read-back to tell the trial waypoint from the one that it had.
    private const double TrialKm = 0.3;

    private static readonly TimeSpan FilePatience = TimeSpan.FromSeconds(30);

    // The driver gives up before this, after its own confirm_within.
    private static readonly TimeSpan OrderPatience = TimeSpan.FromHours(1);

    /// <summary>Whether it answers and, for a glider, has the same table of sensors. Nothing is steered.</summary>
    public async Task<SelfTestFinding> AnswersAsync(IVehicle vehicle, TimeSpan patience)
    {
        if (!await until(() => vehicle.Heard, patience))
        {
            string silence = $"nothing came within {patience.TotalSeconds} s. Check the cable and the baud rate.";
            return new("vehicle", false, vehicle.Problem ?? silence);
        }

        return vehicle switch
        {
            SlocumGlider glider => await CompareTablesAsync(glider),
            { Unavailable: { } reason } => new(
                "vehicle",
                true,
                $"it answers, but would not be steered now, since {reason}"
            ),
            _ => new("vehicle", true, "it answers, and is in GUIDED"),
        };
    }

    /// <summary>
    /// Takes control with a harmless waypoint and gives it back, each proved by what the vehicle says.
    /// </summary>
    public async Task<SelfTestFinding> SteersAsync(IVehicle vehicle, TimeSpan patience)
    {
        bool isGlider = vehicle is SlocumGlider;
        await until(() => drivers.Fix is not null && (!isGlider || vehicle.Waypoint is not null), patience);
        if (drivers.Fix?.Position is not { } here)
        {
            return new("steering", false, "it was not tried, since there is no position");
        }

        // A boat is sent to where it is, so that it does not move.
        GeoPoint trial = isGlider ? AwayFromOwnWaypoint(here, vehicle.Waypoint) : here;
        string? takeOverRefusal;
        try
        {
            vehicle.GoTo(trial);
            takeOverRefusal = await RefusalAsync(vehicle);
        }
        finally
        {
            vehicle.Release([trial]);
            vehicle.Poll();
        }

        return (takeOverRefusal, await RefusalAsync(vehicle)) switch
        {
            ({ } refusal, _) => new("steering", false, $"it did not take the trial waypoint: {refusal}"),
            (_, { } refusal) => new("steering", false, $"it took {trial} and may still have it: {refusal}"),
            _ => new(
                "steering",
                true,
                $"it took {trial}. Control is back with the vehicle, which {vehicle.AfterRelease}"
            ),
        };
    }

    private static GeoPoint AwayFromOwnWaypoint(GeoPoint here, GeoPoint? own) =>
        here.Moved(0, own?.Lat > here.Lat ? -TrialKm : TrialKm);

    private async Task<string?> RefusalAsync(IVehicle vehicle)
    {
        OrderAnswer answer = OrderAnswer.Awaited;
        await until(
            () =>
            {
                answer = vehicle.Poll();
                return answer != OrderAnswer.Awaited;
            },
            OrderPatience
        );
        return answer.IsConfirmed ? null : answer.Refusal ?? "the test was stopped";
    }

    private async Task<SelfTestFinding> CompareTablesAsync(SlocumGlider glider)
    {
        GliderDownload download = glider.FetchTable();
        await until(() => download.IsOver, FilePatience);
        if (download.Text is not { } text)
        {
            return new("vehicle", true, "it answers, but did not send its extctl.ini: compare the two by eye");
        }

        try
        {
            ExtctlTable own = ExtctlTable.Parse(text, "the glider's extctl.ini");
            return own.Names.SequenceEqual(drivers.Settings.Slocum!.Table.Names)
                ? new("vehicle", true, "it answers, and its extctl.ini is the same as this board's")
                : new(
                    "vehicle",
                    false,
                    "its extctl.ini differs from this board's, so the wrong sensors would be read and written"
                );
        }
        catch (InputException error)
        {
            return new("vehicle", false, error.Message);
        }
    }
}
