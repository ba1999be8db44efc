using System.Numerics.Tensors;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Model;

/// <summary>
/// What the satellite record says about one sea for the coming days:
/// log10 chlorophyll = expected field + spread * (modes + local residual).
/// </summary>
public sealed class Prior
{
    private readonly Outlook[] _outlooks;

    /// <summary>Makes a prior. The outlooks are in order of time, and those after its validity lead to climatology.</summary>
    public Prior(
        Sea sea,
        DateTimeOffset validFrom,
        DateTimeOffset validUntil,
        IEnumerable<Outlook> outlooks,
        IEnumerable<Mode> modes,
        Residual residual,
        CurrentField? currents = null
    )
    {
        Sea = sea;
        ValidFrom = validFrom;
        ValidUntil = validUntil;
        Residual = residual;
        Currents = currents;
        _outlooks = [.. outlooks];
        Modes = [.. modes];
        Require(sea.Cells > 0, "a cell of sea");
        Require(validUntil > validFrom, "a validity that ends after it starts");
        Require(
            _outlooks.Length > 0 && _outlooks.Zip(_outlooks.Skip(1)).All(pair => pair.First.Time < pair.Second.Time),
            "outlooks in order of time"
        );
        Require(
            _outlooks.All(outlook => Fits(outlook.Log10, 10) && outlook.Spread is > 0 and <= 100),
            "a plausible expected value in every cell"
        );
        Require(
            Modes.All(mode => Fits(mode.Log10, 10) && mode.DecayDays > 0),
            "modes with a plausible value in every cell, and a decay time"
        );
        Require(
            Fits(residual.SdLog10, 10) && TensorPrimitives.Min(residual.SdLog10.Span) > 0,
            "a positive residual in every cell"
        );
        Require(
            residual is { RangeKm: > 0 and <= 1e5, DecayDays: > 0, Nugget: >= 0 and <= 1 },
            "a residual with a range, a decay time and a nugget from 0 to 1"
        );
        Require(
            currents is null || (Fits(currents.EastMps, 20) && Fits(currents.NorthMps, 20)),
            "a plausible current in every cell"
        );
    }

    /// <summary>The cells that every field here has values for.</summary>
    public Sea Sea { get; }

    /// <summary>The start of the period that the prior was made for.</summary>
    public DateTimeOffset ValidFrom { get; }

    /// <summary>The end of that period. After it the prior fades to climatology.</summary>
    public DateTimeOffset ValidUntil { get; }

    /// <summary>The expected field at a few times. It is linear between them, and constant before and after.</summary>
    public IReadOnlyList<Outlook> Outlooks => _outlooks;

    /// <summary>The sea-wide patterns of departure.</summary>
    public IReadOnlyList<Mode> Modes { get; }

    /// <summary>The local departures.</summary>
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

    internal DateTimeOffset Midpoint => ValidFrom + ((ValidUntil - ValidFrom) / 2);

    /// <summary>The same prior with another sea floor, or with none.</summary>
    public Prior WithSeaFloor(SeaFloor? floor)
    {
        var charted = (Prior)MemberwiseClone();
        charted.SeaFloor = floor;
        return charted;
    }

    internal Expectation At(DateTimeOffset time)
    {
        int next = 0;
        while (next < _outlooks.Length - 1 && _outlooks[next].Time < time)
        {
            next++;
        }

        Outlook before = _outlooks[Math.Max(0, next - 1)],
            after = _outlooks[next];
        return new(before, after, next == 0 ? 1 : Math.Min(1, (time - before.Time) / (after.Time - before.Time)));
    }

    private static void Require(bool met, string what)
    {
        if (!met)
        {
            throw new ArgumentException($"A prior needs {what}.");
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
