using System.Numerics.Tensors;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Model;

/// <summary>
/// What the satellite record says about one sea for the coming days:
/// log10 chlorophyll = expected field + spread * (modes + local residual).
/// </summary>
public sealed class Prior
{
    private const float LargestLog10 = 10;
    private const float FastestCurrentMps = 20;

    private readonly Outlook[] _outlooks;

    // The fields of the views that have one, then the outlooks.
    private readonly Outlook[] _timeline;

    /// <summary>
    /// Makes a prior. The outlooks are in order of time, and those after its validity lead to climatology.
    /// </summary>
    public Prior(
        Sea sea,
        DateTimeOffset validFrom,
        DateTimeOffset validUntil,
        IEnumerable<Outlook> outlooks,
        IEnumerable<Mode> modes,
        Residual residual,
        CurrentField? currents = null
    )
        : this(sea, validFrom, validUntil, outlooks, modes, residual, currents, null, []) { }

    internal Prior(
        Sea sea,
        DateTimeOffset validFrom,
        DateTimeOffset validUntil,
        IEnumerable<Outlook> outlooks,
        IEnumerable<Mode> modes,
        Residual residual,
        CurrentField? currents,
        TimeScales? timeScales,
        IEnumerable<SatelliteView> views
    )
    {
        Sea = sea;
        ValidFrom = validFrom;
        ValidUntil = validUntil;
        Modes = [.. modes];
        Residual = residual;
        Currents = currents;
        TimeScales = timeScales;
        Views = [.. views];
        _outlooks = [.. outlooks];
        Require(sea.Cells > 0, "a cell of sea");
        Require(validUntil > validFrom, "a validity that ends after it starts");
        Require(_outlooks.Length > 0, "outlooks in order of time");
        IEnumerable<SatelliteView> withFields = Views.Where(view => !view.Log10.IsEmpty);
        _timeline =
        [
            .. withFields.Select(view => new Outlook(view.Time, view.Log10, _outlooks[0].Spread)),
            .. _outlooks,
        ];
        CheckExpectation();
        CheckCovariance();
    }

    /// <summary>The cells that every field here has values for.</summary>
    public Sea Sea { get; }

    /// <summary>The start of the period that the prior was made for.</summary>
    public DateTimeOffset ValidFrom { get; }

    /// <summary>The end of that period. After it the prior fades to climatology.</summary>
    public DateTimeOffset ValidUntil { get; }

    /// <summary>The expected field at a few times. It is linear between them, and constant after the last.</summary>
    public IReadOnlyList<Outlook> Outlooks => _outlooks;

    /// <summary>The sea-wide patterns of departure.</summary>
    public IReadOnlyList<Mode> Modes { get; }

    /// <summary>The local departures. Where they have a fast part and a slow one, this sums up the two.</summary>
    public Residual Residual { get; }

    /// <summary>The expected currents, where they are known.</summary>
    public CurrentField? Currents { get; }

    /// <summary>The depth of the water, where a chart was given. It is on the sea's own grid.</summary>
    public SeaFloor? SeaFloor
    {
        get;
        private set =>
            field =
                value is null || value.Grid == Sea.Grid
                    ? value
                    : throw new ArgumentException("A prior needs a sea floor on its own grid.");
    }

    /// <summary>The residual's layers. Without them it has the one pace and size of <see cref="Residual"/>.</summary>
    internal TimeScales? TimeScales { get; }

    /// <summary>
    /// The recent images, oldest first. The expected field includes them, and the covariance does not.
    /// </summary>
    internal IReadOnlyList<SatelliteView> Views { get; }

    internal DateTimeOffset Midpoint => ValidFrom + ((ValidUntil - ValidFrom) / 2);

    /// <summary>The decay time of the residual's slowest part.</summary>
    internal double SlowDecayDays => TimeScales?.Slow.DecayDays ?? Residual.DecayDays;

    /// <summary>The same prior with the chart of an earlier one, if that has one. A new pack must not lose it.</summary>
    internal Prior WithSeaFloorOf(Prior? earlier) =>
        earlier?.SeaFloor switch
        {
            null => this,
            var floor when floor.Grid == Sea.Grid => WithSeaFloor(floor),
            var floor => WithSeaFloor(floor.ResampledTo(Sea.Grid)),
        };

    /// <summary>The same prior with another sea floor, or with none.</summary>
    public Prior WithSeaFloor(SeaFloor? floor)
    {
        var charted = (Prior)MemberwiseClone();
        charted.SeaFloor = floor;
        return charted;
    }

    /// <summary>
    /// One decay time for the slowest part and the modes: the mean of their rates, weighted by their variance.
    /// </summary>
    internal double LastingDecayDays()
    {
        double variance = TensorPrimitives.SumOfSquares(Residual.SdLog10.Span) * (TimeScales?.Slow.Variance ?? 1);
        double loss = variance / SlowDecayDays;
        foreach (Mode mode in Modes)
        {
            double part = TensorPrimitives.SumOfSquares(mode.Log10.Span);
            variance += part;
            loss += part / mode.DecayDays;
        }

        return variance / loss;
    }

    internal Prior WithCurrents(CurrentField? currents) =>
        new(Sea, ValidFrom, ValidUntil, Outlooks, Modes, Residual, currents, TimeScales, Views) { SeaFloor = SeaFloor };

    internal Prior WithFields(IEnumerable<Outlook> outlooks, IEnumerable<SatelliteView> views) =>
        new(Sea, ValidFrom, ValidUntil, outlooks, Modes, Residual, Currents, TimeScales, views) { SeaFloor = SeaFloor };

    internal Expectation At(DateTimeOffset time)
    {
        int next = 0;
        while (next < _timeline.Length - 1 && _timeline[next].Time < time)
        {
            next++;
        }

        Outlook before = _timeline[Math.Max(0, next - 1)];
        Outlook after = _timeline[next];
        return new(before, after, next == 0 ? 1 : Math.Min(1, (time - before.Time) / (after.Time - before.Time)));
    }

    private static void Require(bool met, string what)
    {
        if (!met)
        {
            throw new ArgumentException($"A prior needs {what}.");
        }
    }

    private static bool Rise(IEnumerable<DateTimeOffset> times) =>
        times.Zip(times.Skip(1)).All(pair => pair.First < pair.Second);

    private void CheckExpectation()
    {
        Require(Rise(_timeline.Select(outlook => outlook.Time)), "outlooks in order of time");
        Require(
            _timeline.All(outlook => Fits(outlook.Log10, LargestLog10) && outlook.Spread is > 0 and <= 100),
            "a plausible expected value in every cell"
        );
        Require(
            Currents is null
                || (Fits(Currents.EastMps, FastestCurrentMps) && Fits(Currents.NorthMps, FastestCurrentMps)),
            "a plausible current in every cell"
        );
        if (Views.Count > 0)
        {
            int blocks = ViewBlocks.Of(Sea).Count;
            Require(
                TimeScales is { IsFromDailyImages: true },
                "the usual field of the daily images that it has views of"
            );
            Require(Rise(Views.Select(view => view.Time)), "views in order of time");
            Require(Views.All(view => view.IsClear.Length == blocks), "views of every block");
        }
    }

    private void CheckCovariance()
    {
        Require(
            Modes.All(mode => Fits(mode.Log10, LargestLog10) && mode.DecayDays > 0),
            "modes with a plausible value in every cell, and a decay time"
        );
        Require(
            Fits(Residual.SdLog10, LargestLog10) && TensorPrimitives.Min(Residual.SdLog10.Span) > 0,
            "a positive residual in every cell"
        );
        Require(
            Residual is { RangeKm: > 0 and <= 1e5, DecayDays: > 0, Nugget: >= 0 and <= 1 },
            "a residual with a range, a decay time and a nugget from 0 to 1"
        );
        if (TimeScales is { } scales)
        {
            Require(
                scales.Fast.IsPlausible && scales.Slow.IsPlausible,
                "layers with a variance, a decay time and ranges"
            );
            Require(
                scales.UsualLog10.IsEmpty || Fits(scales.UsualLog10, LargestLog10),
                "a plausible usual value in every cell"
            );
        }
    }

    private bool Fits(ReadOnlyMemory<float> field, float limit) =>
        field.Length == Sea.Cells && Math.Abs(TensorPrimitives.MaxMagnitude(field.Span)) <= limit;
}

/// <summary>The expected field and spread at a time between two outlooks.</summary>
internal readonly struct Expectation(Outlook before, Outlook after, double share)
{
    public double Spread => double.Lerp(before.Spread, after.Spread, share);

    public double Log10(int cell) => double.Lerp(before.Log10.Span[cell], after.Log10.Span[cell], share);
}
