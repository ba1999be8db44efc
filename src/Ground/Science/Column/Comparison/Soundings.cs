using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Column.Model;
using ChlEdge.Ground.Science.Regions;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Science.Column.Comparison;

/// <summary>A file of readings from gliders, floats, moorings or ships.</summary>
/// <param name="Path">Its name, for messages.</param>
/// <param name="Data">What it holds.</param>
/// <param name="DepthM">The depth of readings that have none.</param>
/// <param name="KeepDaylight">Whether to keep shallow readings by day, which a fluorometer gets wrong and a bottle does not.</param>
internal sealed record Soundings(string Path, InSituData Data, double? DepthM = null, bool KeepDaylight = false)
{
    private const double QuenchedM = 20;
    private const double QuenchingDegrees = 10;
    private const double MostChl = 200;

    /// <summary>The readings in each region, from the first image until a year after the last. It says why any are left out.</summary>
    public ILookup<int, Sounding> In(RegionMap map, double firstDay, double lastDay, ILogger log)
    {
        if (!Data.Quantity.IsChlorophyll)
        {
            throw new InputException(
                $"{Path}: the column takes chlorophyll, and {Data.Quantity.Name} is something else."
            );
        }

        ILookup<string, InSituRecord> byFault = Data.Records.ToLookup(Fault);
        string[] faults = [.. byFault.Where(group => group.Key != "").Select(group => $"{group.Count()} {group.Key}")];
        if (!byFault.Contains(""))
        {
            throw new InputException(
                $"{Path} has no reading that can be used{(faults.Length > 0 ? ": " : "")}{string.Join("; ", faults)}."
            );
        }

        string used = $"{Path}: {byFault[""].Count()} readings are used";
        if (faults.Length > 0)
        {
            log.Warn($"{used}, and not {string.Join("; ", faults)}.");
        }
        else
        {
            log.Note($"{used}.");
        }

        return byFault[""]
            .ToLookup(
                record => map.Labels[map.Sea.CellNear(record.Position)],
                record => new Sounding(
                    SeaSeries.DaysOf(record.Time!.Value),
                    (record.DepthM ?? DepthM)!.Value,
                    record.Value
                )
            );

        string Fault(InSituRecord record)
        {
            if (record.Time is not { } time)
            {
                return "with no time";
            }

            if ((record.DepthM ?? DepthM) is not double depthM)
            {
                return "with no depth (give a mooring's with --depth)";
            }

            if (map.Sea.CellNear(record.Position) < 0)
            {
                return "outside the regions";
            }

            if (SeaSeries.DaysOf(time) < firstDay || SeaSeries.DaysOf(time) > lastDay + SeaSeries.DaysPerYear)
            {
                return $"from before {DayNumbers.Date(firstDay)} or over a year after {DayNumbers.Date(lastDay)}";
            }

            if (depthM > Layers.BottomM)
            {
                return $"deeper than {Layers.BottomM} m";
            }

            if (record.Value > MostChl)
            {
                return $"above {MostChl} mg/m3";
            }

            return !KeepDaylight && depthM < QuenchedM && Sun.ElevationDegrees(time, record.Position) > QuenchingDegrees
                ? $"in the top {QuenchedM} m by day (see --keep-daylight)"
                : "";
        }
    }
}
