using ChlEdge.Device.Drivers;

namespace ChlEdge.Device.Platforms.Real;

/// <summary>
/// Notices the end of a dive: the vehicle is back at the surface, and has its fix or has had time to get one.
/// </summary>
internal sealed class SurfacingDetector(IDrivers drivers)
{
    private const double SurfaceM = 1.5;

    private bool _hasDived;
    private TimeSpan? _lastBelow;
    private bool _due;

    public bool IsDue => _due;

    public void Look()
    {
        TimeSpan now = drivers.Clock.Uptime;
        _hasDived |= drivers.IsSubmerged;
        if (drivers.Vehicle?.DepthM > SurfaceM)
        {
            _lastBelow = now;
        }
        else if (
            _hasDived
            && (drivers.Measured?.Uptime > _lastBelow || now - _lastBelow > drivers.Settings.Position.WaitAtStart)
        )
        {
            _hasDived = false;
            _due = true;
        }
    }

    /// <summary>Whether a dive has ended since this was last asked.</summary>
    public bool Take() => Interlocked.Exchange(ref _due, false);
}
