using ChlEdge.Device.Missions;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Device.Tests.Safety.Search;

internal enum Craft
{
    /// <summary>Has a fix every two hours, and a board that is always on.</summary>
    Glider,

    /// <summary>The same, with a board that is powered only at the surface.</summary>
    SurfaceOnlyGlider,

    /// <summary>Always has a fix, and measures no current.</summary>
    Boat,
}

/// <summary>The first time that a vehicle was aground, or out of bounds.</summary>
/// <param name="Kind">The alert that should have come first.</param>
/// <param name="Time">The last moment at which it was known to be clear.</param>
/// <param name="WasFlagged">Whether the status at its last waking showed that danger.</param>
internal sealed record Loss(AlertKind Kind, DateTimeOffset Time, bool WasFlagged)
{
    /// <summary>How long before it the first such alert was raised, on a glider's scale. Null if none was.</summary>
    public double? NoticeHours { get; init; }
}

/// <summary>What came of one trial.</summary>
/// <param name="Seed">The seed that gives it again.</param>
/// <param name="Craft">The vehicle.</param>
/// <param name="IsFair">
/// Whether nothing excuses a loss: a weak current, and no order to disarm or to change limits.
/// </param>
/// <param name="Losses">At most one of each kind.</param>
/// <param name="WasAlerted">Whether any alert of danger was raised.</param>
internal sealed record TrialResult(int Seed, Craft Craft, bool IsFair, IReadOnlyList<Loss> Losses, bool WasAlerted);

/// <summary>
/// One random mission through the device's whole code. It lasts as long as 36 km of sailing takes, and is judged by the
/// hull's true track, against the sea's own depths and plain point-in-polygon tests.
/// </summary>
internal sealed class Trial : IDisposable
{
    private const double MissionHours = 40;
    private const double DiveHours = 2;
    private const double WeakShare = 0.6;

    private readonly Random _random;
    private readonly Craft _craft;
    private readonly double _hoursPerGliderHour;
    private readonly TrialSea _sea;
    private readonly Voyage _voyage;
    private readonly List<Loss> _losses = [];
    private Limits _limits;
    private Faults _faults;
    private DateTimeOffset _lastStep = Priors.Start;
    private bool _isFair;

    private Trial(int seed)
    {
        _random = new(seed);
        _craft = (Craft)(seed % 3);
        double speedMps = _craft == Craft.Boat ? _random.Between(1, 2) : _random.Between(0.2, 0.35);
        _hoursPerGliderHour = 0.25 / speedMps;
        _sea = new(_random, speedMps);
        _isFair = _sea.TopShare < WeakShare;
        (GeoPoint launch, _limits) = ChooseLaunch();
        var vehicle = new VehicleSettings
        {
            SpeedMps = speedMps,
            ArrivalKm = _random.GetItems([0.02, 0.1, 0.1, 1, 3], 1)[0],
            NavigationErrorKm = _craft == Craft.Boat ? 0 : 1,
            Limits = _limits,
            HorizonKm = 30,
            Work = 10,
            Seed = (ulong)seed,
        };
        _voyage = new(
            _sea.Pack(knowsEddies: _random.Next(2) == 0),
            new() { Vehicle = vehicle, Cadence = Scaled(4) },
            clock =>
                new(_sea, clock, launch, speedMps, 1)
                {
                    DiveTime = _craft == Craft.Boat ? null : Scaled(DiveHours),
                    MeasuresCurrent = _craft != Craft.Boat,
                    OwnWaypoint = _craft == Craft.Boat ? null : _sea.AnyPlace(_random),
                },
            graceKm: _random.Next(2) * 0.5
        );
        _sea.GliderHours = () => (_voyage.Hull.Time - Priors.Start).TotalHours / _hoursPerGliderHour;
        _voyage.Shore.IsLost = () => _random.NextDouble() < 0.2;
        _voyage.Hull.Stepped += Judge;
        _voyage.Woke = () =>
        {
            _limits = _voyage.Loop.Mission!.Settings.Vehicle!.Limits;
            _faults = _voyage.Loop.Status().Faults;
        };
    }

    private bool IsAground => _losses.Exists(loss => loss.Kind == AlertKind.Grounding);

    public static async Task<TrialResult> RunAsync(int seed)
    {
        using var trial = new Trial(seed);
        await trial.SailAsync();
        Alarm[] alarms = await trial.CollectAlarmsAsync();
        return new(
            seed,
            trial._craft,
            trial._isFair,
            [.. trial._losses.Select(loss => loss with { NoticeHours = trial.NoticeHours(loss, alarms) })],
            alarms.Any(alarm => alarm.Kind is AlertKind.Grounding or AlertKind.Straying)
        );
    }

    public void Dispose() => _voyage.Dispose();

    private static bool IsInBounds(GeoPoint place, Limits limits) =>
        limits.Fence?.Contains(place) != false && !limits.KeepOuts.Any(region => region.Contains(place));

    private TimeSpan Scaled(double gliderHours) =>
        TimeSpan.FromSeconds(Math.Round(3600 * gliderHours * _hoursPerGliderHour));

    private bool IsAfloat(GeoPoint place, Limits limits) => _sea.DepthAt(place) > (limits.MinDepthM ?? 0);

    /// <summary>Limits, and a place that is at least 1.5 km within them.</summary>
    private (GeoPoint Launch, Limits Limits) ChooseLaunch()
    {
        while (true)
        {
            GeoPoint launch = _sea.AnyPlace(_random);
            Limits limits = WithPolygons(new(), launch) with
            {
                StandOffKm = _random.Between(0, 3),
                MinDepthM = _random.Next(3) == 0 ? null : _random.Between(10, 40),
                Recovery =
                    _random.Next(2) == 0
                        ? null
                        : new(_sea.AnyPlace(_random), Priors.Start + Scaled(_random.Between(30, 200)), Scaled(4)),
            };
            IEnumerable<GeoPoint> around = Enumerable
                .Range(0, 31 * 31)
                .Select(step => launch.Moved(((step % 31) - 15) / 10.0, ((step / 31) - 15) / 10.0));
            if (around.All(place => IsAfloat(place, limits) && IsInBounds(place, limits)))
            {
                return (launch, limits);
            }
        }
    }

    private Limits WithPolygons(Limits limits, GeoPoint near) =>
        limits with
        {
            Fence = _random.Next(2) == 0 ? null : Polygon(near, _random.Between(8, 30), _random.Between(8, 30)),
            KeepOuts =
            [
                .. Enumerable
                    .Range(0, _random.Next(3))
                    .Select(_ => Polygon(_sea.AnyPlace(_random), _random.Between(2, 15), _random.Between(0.2, 4))),
            ],
        };

    /// <summary>A ragged ellipse, often with dents.</summary>
    private Region Polygon(GeoPoint middle, double lengthKm, double widthKm)
    {
        int corners = _random.Next(4, 8);
        (double sin, double cos) = Math.SinCos(_random.Between(0, Math.Tau));
        return Region.Outline([.. Enumerable.Range(0, corners).Select(Corner)]);

        GeoPoint Corner(int index)
        {
            double reach = _random.Between(0.4, 1);
            double along = reach * lengthKm * Math.Cos(Math.Tau * index / corners);
            double across = reach * widthKm * Math.Sin(Math.Tau * index / corners);
            return middle.Moved((along * cos) - (across * sin), (along * sin) + (across * cos));
        }
    }

    private async Task SailAsync()
    {
        for (double hours = 0; hours < MissionHours && !IsAground; hours += DiveHours)
        {
            if (_random.Next(6) == 0)
            {
                GiveOrder();
            }

            if (_craft == Craft.SurfaceOnlyGlider)
            {
                await _voyage.WakeAsync();
                _voyage.Restart(offFor: Scaled(DiveHours));
                continue;
            }

            // A restart takes up to half an hour, at any time in a dive.
            double offHours = _random.Next(10) == 0 ? _random.Between(0.01, 0.5) : 0;
            double beforeHours = _random.Between(0.01, DiveHours - offHours);
            await _voyage.SailAsync(Scaled(beforeHours).TotalHours);
            if (offHours > 0)
            {
                _voyage.Restart(Scaled(offHours));
            }

            await _voyage.SailAsync(Scaled(DiveHours - beforeHours - offHours).TotalHours);
        }
    }

    /// <summary>Points are anywhere, also ashore. An order takes up to half a day to come, or never does.</summary>
    private void GiveOrder()
    {
        var kind = _random.GetItems(
            [
                CommandKind.Survey,
                CommandKind.Hold,
                CommandKind.Hold,
                CommandKind.GoTo,
                CommandKind.GoTo,
                CommandKind.GoHome,
                CommandKind.Arm,
                CommandKind.Arm,
                CommandKind.Disarm,
                CommandKind.Fence,
                CommandKind.MinDepth,
            ],
            1
        )[0];
        Limits polygons = WithPolygons(_limits, _voyage.Hull.Position);
        var command = new OperatorCommand(kind, default)
        {
            Point = _sea.AnyPlace(_random),
            Fence = polygons.Fence,
            KeepOuts = polygons.KeepOuts,
            MinDepthM = _random.Between(10, 60),
        };
        _isFair &= kind is not (CommandKind.Disarm or CommandKind.Fence or CommandKind.MinDepth);
        _voyage.Shore.Order(command, Scaled(_random.Next(5) == 0 ? 2 * MissionHours : _random.Between(0, 12)));
    }

    private void Judge(GeoPoint from)
    {
        const int Parts = 8;
        (double eastKm, double northKm) = from.StepTo(_voyage.Hull.Position);
        for (int part = 1; part <= Parts && !IsAground; part++)
        {
            GeoPoint place = from.Moved(eastKm * part / Parts, northKm * part / Parts);
            Note(!IsAfloat(place, _limits), AlertKind.Grounding, Faults.Grounding);
            Note(!IsInBounds(place, _limits), AlertKind.Straying, Faults.Straying | Faults.FenceBreached);
        }

        _lastStep = _voyage.Hull.Time;
    }

    private void Note(bool isLost, AlertKind kind, Faults shownBy)
    {
        if (isLost && !_losses.Exists(loss => loss.Kind == kind))
        {
            _losses.Add(new(kind, _lastStep, WasFlagged: (_faults & shownBy) != 0));
        }
    }

    /// <summary>Alerts bear the time at which they were raised, so the link may deliver them late.</summary>
    private async Task<Alarm[]> CollectAlarmsAsync()
    {
        _voyage.Shore.IsLost = () => false;
        for (int calls = 0; calls < 50 && !_voyage.Loop.IsDelivered; calls++)
        {
            await _voyage.WakeAsync();
        }

        return [.. _voyage.Shore.Alarms];
    }

    /// <summary>
    /// New limits that exclude the vehicle give no notice, and the breach's own alert comes as they are applied.
    /// </summary>
    private double? NoticeHours(Loss loss, Alarm[] alarms) =>
        alarms
            .Where(alarm => alarm.Kind == loss.Kind || (alarm.Kind, loss.Kind) is (AlertKind.Fence, AlertKind.Straying))
            .Where(alarm => alarm.Time <= loss.Time)
            .Max(alarm => (loss.Time - alarm.Time)?.TotalHours / _hoursPerGliderHour);
}
