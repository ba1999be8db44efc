using ChlEdge.Device.Drivers;
using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Missions;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Safety;

/// <summary>
/// Watches for the three hazards: a low battery, a breached fence and a lost fix. Under our steering, any of them
/// latches a safe state.
/// </summary>
internal sealed class SafetyMonitor(IDrivers drivers, SteeringStateFile stateFile, ILogger log)
{
    // A battery recovers a little when it rests, which is no reason to stop calling it low.
    private const double Recharged = 0.05;

    private readonly Lock _lock = new();

    /// <summary>
    /// None until the mission has read its store. Meanwhile a breach can be neither seen nor ruled out.
    /// </summary>
    public Limits? Limits { get; set; }

    /// <summary>The hazards that are present.</summary>
    public PlatformFaults Hazards { get; private set; }

    public bool IsLatched => stateFile.State.Latched != 0;

    /// <summary>
    /// The position, if it can be trusted: fresh, and if reckoned then from a fix that is not too old.
    /// </summary>
    public Fix? Here => SinceFix <= drivers.Settings.Position.LostAfter ? drivers.Fix : null;

    private TimeSpan? SinceFix =>
        (drivers.Clock.Uptime - drivers.Measured?.Uptime) ?? (drivers.Clock.Now - stateFile.State.LastFix);

    public void Look(bool steering)
    {
        lock (_lock)
        {
            PlatformSettings settings = drivers.Settings;
            double? charge = drivers.Charge;
            Fix? here = Here;
            TimeSpan uptime = drivers.Clock.Uptime;
            bool lost = uptime >= settings.Position.WaitAtStart && (SinceFix ?? uptime) > settings.Position.LostAfter;
            Note(PlatformFaults.LowBattery, charge < settings.LowBattery, charge > settings.LowBattery + Recharged);
            if (here is not null && Limits is { } limits)
            {
                Note(PlatformFaults.FenceBreached, IsBreach(limits, here.Position), known: true);
            }

            Note(PlatformFaults.NoFix, lost, here is not null);
            if (steering && !IsLatched && (Hazards & ~stateFile.State.Waived) is not 0 and var causes)
            {
                stateFile.Change(state => state with { Latched = causes });
                log.Warn($"safe state, for {Describe(causes)}. The vehicle has control until steering is armed again");
            }
        }
    }

    /// <summary>
    /// The operator knows of the present hazards, and may want the vehicle steered home in spite of them.
    /// </summary>
    public void Rearm()
    {
        lock (_lock)
        {
            // Just after a start, the hazard that latched may not have been seen again yet.
            stateFile.Change(state =>
                state with
                {
                    Latched = 0,
                    Waived = (Hazards | state.Waived | state.Latched) & ~PlatformFaults.SafeState,
                }
            );
        }
    }

    /// <summary>Lets a board that is switched off between surfacings know how old its fix is.</summary>
    public void RememberFix()
    {
        if (
            drivers.Vehicle is not null
            && drivers.Measured is { } measured
            && drivers.Clock.At(measured.Uptime) is { } time
        )
        {
            stateFile.Change(state =>
                time - state.LastFix < drivers.Settings.Position.LostAfter / 4 && time > state.LastFix
                    ? state
                    : state with
                    {
                        LastFix = time,
                    }
            );
        }
    }

    private static string Describe(PlatformFaults causes) =>
        string.Join(
            " and ",
            new[]
            {
                causes.HasFlag(PlatformFaults.LowBattery) ? "a low battery" : null,
                causes.HasFlag(PlatformFaults.FenceBreached) ? "a breached fence" : null,
                causes.HasFlag(PlatformFaults.NoFix) ? "a lost fix" : null,
            }.OfType<string>()
        );

    /// <summary>A hazard that can be neither seen nor ruled out stays as it was.</summary>
    private void Note(PlatformFaults hazard, bool present, bool known)
    {
        if (present)
        {
            Hazards |= hazard;
        }
        else if (known)
        {
            Hazards &= ~hazard;
            if (stateFile.State.Waived.HasFlag(hazard))
            {
                stateFile.Change(state => state with { Waived = state.Waived & ~hazard });
            }
        }
    }

    private bool IsBreach(Limits limits, GeoPoint position)
    {
        const int Directions = 16;
        double graceKm = drivers.Settings.GraceKm;
        return !IsAllowed(position) && !Enumerable.Range(0, Directions).Select(WithinGrace).Any(IsAllowed);

        GeoPoint WithinGrace(int step) =>
            position.Moved(
                graceKm * double.SinPi(2.0 * step / Directions),
                graceKm * double.CosPi(2.0 * step / Directions)
            );

        bool IsAllowed(GeoPoint place) =>
            limits.Fence?.Contains(place) != false && !limits.KeepOuts.Any(region => region.Contains(place));
    }
}
