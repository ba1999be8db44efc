using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Missions;
using ChlEdge.Device.Platforms.Real;
using ChlEdge.Device.Safety;
using ChlEdge.Device.Tests.Instruments;
using ChlEdge.Numerics.Estimation;

namespace ChlEdge.Device.Tests.Platforms;

public sealed class ReadingPlacementTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly RecordedLog _log = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_later_fix_places_only_the_readings_that_cannot_be_a_kilometre_from_it()
    {
        var board = new ManualTime();
        var clock = new BoardClock(board);
        var values = new UndatedValues(clock, speedMps: 1, _log);
        values.Add(new(1, TimeSpan.FromSeconds(0), new(new(5, 5), TimeSpan.Zero)));
        values.Add(new(2, TimeSpan.FromSeconds(900), null));
        values.Add(new(3, TimeSpan.FromSeconds(1100), null));
        var fix = new Fix(new(6, 6), board.Uptime = TimeSpan.FromSeconds(2000));
        Assert.Empty(values.Release(fix).Placed);

        clock.Offer(Priors.Start.AddSeconds(1999));
        clock.Offer(Priors.Start.AddSeconds(2000));

        (List<Reading> placed, List<Outcome> unplaced) = values.Release(fix);

        Assert.Equal(
            [new Reading(Priors.Start, new(5, 5), 1), new Reading(Priors.Start.AddSeconds(1100), new(6, 6), 3)],
            placed
        );
        Outcome flagged = Assert.Single(unplaced);
        Assert.Equal(
            (Verdict.NoFix, Priors.Start.AddSeconds(900), 2, false),
            (flagged.Verdict, flagged.Reading.Time, flagged.Reading.Chl, flagged.Reading.Position.IsValid)
        );
        Assert.Contains("2 mg/m3 has no fix", Assert.Single(_log), StringComparison.Ordinal);
    }

    [Fact]
    public void A_climb_replaces_the_descent_and_is_placed_where_it_ended()
    {
        var dive = new DiveRecorder();
        foreach (int step in Enumerable.Range(1, 399))
        {
            dive.Add(200 - Math.Abs(200 - step), new(step < 200 ? 9 : 2), TimeSpan.FromSeconds(step), null);
        }

        Assert.Equal(2, dive.NearSurface()!.Chl, 1e-9);
        Assert.Equal(399, dive.NearSurface()!.Uptime.TotalSeconds);
    }

    [Fact]
    public void A_loggers_rows_are_taken_once_and_those_with_a_wrong_time_never()
    {
        _scratch.Write(
            "b.CSV",
            "time,lat,lon,chl\n2025-03-01T02:00Z,20,60,2\n1970-01-01T00:05Z,20,60,8\n2031-01-01T00:00Z,20,60,9\n"
        );
        _scratch.Write("a.csv", "time,lat,lon,chl\n2025-03-01T03:00Z,20,60,3\n2025-03-01T01:00Z,20,60,1\n");
        var folder = new ReadingFolder(_scratch.Folder, _log) { TakenUntil = Priors.Start.AddHours(1) };

        Assert.Equal([2, 3], folder.Take(Priors.Start.AddDays(1)).Select(reading => reading.Chl));
        Assert.Empty(folder.Take(Priors.Start.AddDays(1)));
        Assert.Contains("b.CSV line 3", Assert.Single(_log), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        """{"version":1,"in_control":true,"latched":"LowBattery","waived":"None","last_fix":"2025-03-01T00:00:00+00:00","hold":[20,60]}""",
        (int)PlatformFaults.LowBattery
    )]
    [InlineData("""{"version":1,"in_con""", (int)PlatformFaults.SafeState)]
    [InlineData("""{"version":2}""", (int)PlatformFaults.SafeState)]
    public void A_saved_safe_state_is_resumed_and_one_that_cannot_be_read_is_assumed(string saved, int latched)
    {
        _scratch.Write("helm.json", saved);

        SteeringState state = new SteeringStateFile(_scratch.Folder, _log).State;

        Assert.Equal((true, latched), (state.InControl, (int)state.Latched));
    }
}
