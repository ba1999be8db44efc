using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using ChlEdge.Text.Tables;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Replay;

/// <summary>The onboard estimator, run over recorded readings in order of time.</summary>
internal sealed class ReadingReplay
{
    private readonly Outcome[] _outcomes;

    public ReadingReplay(Prior prior, EstimatorSettings settings, IEnumerable<ReadingRow> rows)
    {
        List<ReadingRow> readable = [];
        foreach (ReadingRow row in rows)
        {
            Rows++;
            if (row.Problem is null)
            {
                readable.Add(row);
            }
            else
            {
                Reject(row.Line, "unreadable", row.Problem);
            }
        }

        readable.Sort((a, b) => (a.Reading.Time, a.Line).CompareTo((b.Reading.Time, b.Line)));
        var estimator = new Estimator(prior, settings);
        Belief = estimator.Belief;
        _outcomes = estimator.AssimilateAll(readable.Select(row => row.Reading));
        for (int i = 0; i < _outcomes.Length; i++)
        {
            if (_outcomes[i].IsRejected)
            {
                Reject(readable[i].Line, ReplayFiles.Name(_outcomes[i].Verdict), Explain(_outcomes[i]));
            }
        }
    }

    public Belief Belief { get; }

    /// <summary>What became of each readable row, in order of time.</summary>
    public IReadOnlyList<Outcome> Outcomes => _outcomes;

    public int Rows { get; }

    public int Used => Rows - Problems.Count;

    /// <summary>The rows that were not used, and why.</summary>
    public List<(int Line, string Problem)> Problems { get; } = [];

    /// <summary>How many rows were not used, by cause.</summary>
    public SortedDictionary<string, int> Rejections { get; } = new(StringComparer.Ordinal);

    /// <summary>The time of the map: that of the last reading used, or else the start of the pack's period.</summary>
    public DateTimeOffset Time => Belief.Time ?? Belief.Prior.ValidFrom;

    /// <summary>A warning, if the pack was made for another time.</summary>
    public string? OutsideValidity =>
        Belief.Prior switch
        {
            _ when Belief.Settings.Frozen => null,
            { ValidUntil: var end } when Time > end =>
                $"the pack expired on {end:yyyy-MM-dd}, so its field fades to climatology with wider uncertainty.",
            { ValidFrom: var start } when Time < start =>
                $"the readings end before the pack's period starts on {start:yyyy-MM-dd}.",
            _ => null,
        };

    /// <summary>Plans from a given place, or else from the last reading that lies in the pack's area.</summary>
    public Plan Plan(PlanRequest request, GeoPoint? start, ILogger log)
    {
        if (request.Limits.MinDepthM is not null && Belief.Prior.SeaFloor is null)
        {
            throw new InputException(
                "--min-depth needs a chart, and the pack has none. Build it with 'chledge pack --depth FILE'."
            );
        }

        int last = Array.FindLastIndex(_outcomes, outcome => Belief.Prior.Sea.CellNear(outcome.Reading.Position) >= 0);
        GeoPoint from = start
            ?? (
                last >= 0
                    ? _outcomes[last].Reading.Position
                    : throw new InputException(
                        "no reading lies in the pack's sea, so there is no place to plan from. Give one with --start."
                    )
            );
        request = request with { From = from, Time = last >= 0 ? _outcomes[last].Reading.Time : Time };
        log.Warn(LimitWarnings.For(request, Belief.Prior).AboutLimits());
        return Planner.Plan(Belief, request);
    }

    private static string Explain(Outcome outcome) =>
        outcome.Verdict switch
        {
            Verdict.OffGrid => $"{outcome.Reading.Position} is off the pack's grid",
            Verdict.OnLand => $"{outcome.Reading.Position} is on land",
            Verdict.Spike => $"{outcome.Reading.Chl:G4} mg/m3 is a spike",
            Verdict.FlatLine => $"the sensor seems stuck at {outcome.Reading.Chl:G4} mg/m3",
            _ => $"{outcome.Reading.Chl:G4} mg/m3 is outside a sensor's range",
        };

    private void Reject(int line, string cause, string problem)
    {
        Problems.Add((line, problem));
        Rejections[cause] = Rejections.GetValueOrDefault(cause) + 1;
    }
}
