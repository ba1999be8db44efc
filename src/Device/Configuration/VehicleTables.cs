using ChlEdge.Device.Drivers.Vehicles.ArduPilot;
using ChlEdge.Device.Drivers.Vehicles.Slocum;
using ChlEdge.Device.Missions;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.Shapes;
using ChlEdge.Text.Toml;

namespace ChlEdge.Device.Configuration;

/// <summary>The tables [vehicle], [limits] and [mooring].</summary>
internal static class VehicleTables
{
    private static readonly string[] GliderMustSend =
    [
        "m_present_time",
        "m_depth",
        "m_lat",
        "m_lon",
        "c_wpt_lat",
        "c_wpt_lon",
    ];

    public static SlocumSettings? Slocum(TomlSection vehicle, WiringReader wiring)
    {
        ExtctlTable? table = vehicle.Needs("extctl", "\"extctl.ini\"").File("extctl", ExtctlTable.Load);
        var glider = new SlocumSettings(
            wiring.Port(vehicle, "[vehicle]", SlocumSettings.DefaultBaud, "\"/dev/serial0\""),
            table!
        );
        glider = glider with
        {
            LonParameter = vehicle.Text("lon_parameter") ?? glider.LonParameter,
            LatParameter = vehicle.Text("lat_parameter") ?? glider.LatParameter,
            ModeBit = vehicle.Whole("mode_bit", 1, 1 << 20) ?? glider.ModeBit,
            HandBack = vehicle.Point("hand_back"),
            DeclinationDeg = vehicle.Number("declination_deg", -180, 180) ?? 0,
            SilentAfter = vehicle.Duration("silent_after") ?? glider.SilentAfter,
            ConfirmWithin = vehicle.Duration("confirm_within") ?? glider.ConfirmWithin,
        };
        if (!int.IsPow2(glider.ModeBit))
        {
            vehicle.Mistake(
                "mode_bit",
                "mode_bit must be one bit (1, 2, 4, 8 and so on): the when_secs of the mission's goto_wpt."
            );
        }

        if (vehicle.Has("hand_back") && vehicle.Has("mode_bit"))
        {
            vehicle.Mistake("hand_back", "hand_back is for a mission with no mode bit. Remove it, or else mode_bit.");
        }

        if (glider.LatParameter == glider.LonParameter)
        {
            vehicle.Mistake(
                "lat_parameter",
                "lat_parameter and lon_parameter must be two different mission parameters."
            );
        }

        foreach (string name in GliderMustSend.Where(name => table?.Sends(name) == false))
        {
            vehicle.Mistake(
                "extctl",
                $"the glider must send {name}. List it under 'is' in extctl.ini, here and on the glider."
            );
        }

        foreach (
            string name in new[] { glider.LonParameter, glider.LatParameter }.Where(name => table?.Outgoing(name) < 0)
        )
        {
            vehicle.Mistake(
                "extctl",
                $"the waypoint is written to {name}. "
                    + "List it under 'mp' (or 'os' on older firmware) in extctl.ini, here and on the glider."
            );
        }

        return table is null ? null : glider;
    }

    public static ArduPilotSettings ArduPilot(TomlSection vehicle, WiringReader wiring)
    {
        var boat = new ArduPilotSettings(
            wiring.Port(
                vehicle,
                "[vehicle]",
                ArduPilotSettings.DefaultBaud,
                "\"/dev/serial0\" or \"udpin:127.0.0.1:14550\""
            )
        );
        return boat with
        {
            SystemId = (byte)(vehicle.Whole("system_id", 1, 255) ?? boat.SystemId),
            SilentAfter = vehicle.Duration("silent_after") ?? boat.SilentAfter,
            ConfirmWithin = vehicle.Duration("confirm_within") ?? boat.ConfirmWithin,
        };
    }

    public static VehicleSettings Planning(
        TomlSection vehicle,
        TomlSection limits,
        TomlSection mission,
        double? bloomChl
    )
    {
        var usual = new VehicleSettings();
        return new()
        {
            SpeedMps = vehicle.Needs("speed_mps", "0.25").Number("speed_mps", 0.01, 50) ?? usual.SpeedMps,
            FullRangeKm = vehicle.Number("range_km", 0.1, 100_000) ?? usual.FullRangeKm,
            ArrivalKm = ReadArrivalM(vehicle) / 1000,
            NavigationErrorKm = (vehicle.Number("navigation_error_m", 0, 50_000) ?? 0) / 1000,
            HorizonKm = mission.Number("horizon_km", 1, 5000) ?? usual.HorizonKm,
            SearchEvery = mission.Duration("search_every") ?? usual.SearchEvery,
            Work = mission.Whole("work", 0, 1_000_000) ?? usual.Work,
            MapTime = mission.Time("map_time"),
            Goal = ReadGoal(mission, bloomChl),
            Limits = ReadLimits(limits),
        };
    }

    public static MooringSettings Mooring(TomlSection mooring)
    {
        mooring.Needs("samples", "4000").Needs("until", "2027-12-31");
        var settings = new MooringSettings(
            mooring.Whole("samples", 1, 10_000_000) ?? 1,
            mooring.Time("until") ?? default
        );
        return settings with
        {
            Shortest = mooring.Duration("shortest") ?? settings.Shortest,
            PassSolarHours = mooring.Numbers(
                "pass_solar_hours",
                "a list of hours from 0 to 24, such as [10.5, 13.5]",
                hours => hours.All(hour => hour is >= 0 and <= 24)
            ) ?? settings.PassSolarHours,
        };
    }

    private static double ReadArrivalM(TomlSection vehicle)
    {
        bool isGlider = vehicle.Is("kind", "slocum");
        if (!isGlider && !vehicle.Is("kind", "ardupilot"))
        {
            return 0;
        }

        return vehicle.Number("arrival_m", 1, 5000) ?? (isGlider ? 100 : 20);
    }

    private static Goal ReadGoal(TomlSection mission, double? bloomChl)
    {
        switch (mission.Choice("goal", "map", "region", "bloom"))
        {
            case "region":
                double weight = mission.Number("region_weight", 0.001, 1e6) ?? 20;
                return mission.Needs("region", "\"region.geojson\"").File("region", GeoJson.Load) is { } region
                    ? Goal.RegionOfInterest(region, weight)
                    : Goal.WholeMap;
            case "bloom":
                mission.Needs("bloom_chl", "5");
                return bloomChl is { } threshold ? Goal.Bloom(threshold) : Goal.WholeMap;
            default:
                return Goal.WholeMap;
        }
    }

    private static Limits ReadLimits(TomlSection limits)
    {
        if (limits.Has("deadline") || limits.Has("reserve"))
        {
            limits.Needs("recovery", "[36.8, -121.9]");
        }

        DateTimeOffset? deadline = limits.Time("deadline");
        TimeSpan? reserve = limits.Duration("reserve", 0);
        return new()
        {
            StandOffKm = limits.Number("stand_off_km", 0, 500) ?? new Limits().StandOffKm,
            MinDepthM = limits.Number("min_depth_m", 0, Limits.DeepestMinDepthM),
            Fence = limits.File("fence", GeoJson.Load),
            KeepOuts = limits.Files("keep_out", GeoJson.Load),
            Recovery = limits.Point("recovery") is { } point
                ? new(
                    point,
                    deadline ?? DateTimeOffset.MaxValue,
                    reserve ?? TimeSpan.FromHours(Recovery.UsualReserveHours)
                )
                : null,
        };
    }
}
