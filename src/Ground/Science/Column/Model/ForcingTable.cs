using ChlEdge.Ground.Science.Series;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using ChlEdge.Text.Tables;
using Microsoft.Extensions.Logging;
using Heading = ChlEdge.Text.Tables.TableColumn;

namespace ChlEdge.Ground.Science.Column.Model;

/// <summary>A table of conditions by date or by calendar month, for all regions or for each.</summary>
internal sealed class ForcingTable
{
    // The middles of twelve months span this much.
    private const double ShortestDays = 330;

    // In the order of GivenForcing.
    private static readonly Kind[] Kinds =
    [
        new(["mld", "mldm", "mixedlayer", "mixedlayerdepth"], 1, 5000, "m"),
        new(["par"], 0, 100, "mol photons/m2/day"),
        new(["sst", "temp", "temperature"], -2.5, 40, "degrees C"),
        new(["kz", "diffusivity"], 1e-7, 1e-2, "m2/s"),
        new(["upwelling"], 0, 10, "m/day"),
    ];

    private readonly string _path;
    private readonly bool _isMonthly;
    private readonly List<Entry> _entries = [];

    public ForcingTable(string path, string text, TableStyle style, ILogger log)
    {
        _path = path;
        Table table = TextTable.Parse(path, text, heading => Kinds.Max(kind => kind.Rank(heading)));
        Heading?[] headings = [.. Kinds.Select(kind => table.Best(kind.Rank))];
        Heading? month = table.Best(heading => heading.Key == "month" ? 1 : 0);
        Heading? region = table.Best(heading => heading.Key == "region" ? 1 : 0);
        Row[] sample = [.. table.Rows.Take(200)];
        List<string> notes = [];
        var times = new TimeColumns(table, sample, style, notes);
        log.Notes(path, notes);
        var numbers = new NumberColumns(path, sample, [], style.DecimalMark);
        _isMonthly = !times.Exist;
        if ((_isMonthly && month is null) || headings.All(heading => heading is null))
        {
            throw new InputException(
                $"{path} needs a time or month column, and some of {string.Join(", ", Kinds.Select(kind => kind.Names[0]))}. It has {table.Names}."
            );
        }

        Heading? year = table.Best(heading => heading.Key == "year" ? 1 : 0);
        _isMonthly &= year is null;
        foreach (Row row in table.Rows.Where(row => !row.Cells.All(CellText.IsMissing)))
        {
            double day = times.Exist ? DayOfDate(row) : DayOfMonth(row);
            int? number = CellText.IsMissing(row[region]) ? null : Whole(row, region!, 1, 1000);
            _entries.AddRange(
                headings
                    .Select((heading, kind) => new Entry(kind, number, day, Value(row, heading, Kinds[kind])))
                    .Where(entry => !double.IsNaN(entry.Value))
            );
        }

        if (_entries.Count == 0)
        {
            throw new InputException($"{path} has no values under its headings.");
        }

        log.Note(
            $"{path} gives {string.Join(", ", _entries.Select(entry => headings[entry.Kind]).Distinct())}. The rest is the seasonal default."
        );

        double DayOfDate(Row row) =>
            times.Read(row, out DateTimeOffset time) is { } problem
                ? throw new InputException($"{path} line {row.Line}: {problem}.")
                : SeaSeries.DaysOf(time);

        double DayOfMonth(Row row) =>
            DayNumbers.MiddleOf(Month(row))
            + (year is null ? 0 : (Whole(row, year, 1800, 2200) - 1970) * SeaSeries.DaysPerYear);

        int Month(Row row) =>
            DayNumbers.Months.FirstOrDefault(named =>
                row[month].Length > 2
                && DayNumbers.NameOf(named).StartsWith(row[month], StringComparison.OrdinalIgnoreCase)
            )
                is > 0
                    and int found
                ? found
                : Whole(row, month!, 1, 12);

        int Whole(Row row, Heading heading, int least, int most) =>
            CellText.Number(row[heading]) is var value && value >= least && value <= most && double.IsInteger(value)
                ? (int)value
                : throw new InputException(
                    $"{path} line {row.Line}: {heading} '{CellText.Shortened(row[heading])}' is not a whole number from {least} to {most}."
                );

        double Value(Row row, Heading? heading, Kind kind) =>
            numbers.Read(row, heading) is double value && !(value < kind.Least || value > kind.Most)
                ? value
                : throw new InputException(
                    $"{path} line {row.Line}: {heading} '{CellText.Shortened(row[heading])}' is not a number from {kind.Least} to {kind.Most}. Its units are {kind.Units}."
                );
    }

    /// <summary>Each region's forcing over the days of an archive. A region's own rows come before those that name no region.</summary>
    public GivenForcing[] For(int regions, double firstDay, double lastDay, ILogger log)
    {
        if (_entries.Max(entry => entry.Region) is int highest && highest > regions)
        {
            throw new InputException($"{_path} names region {highest}, and there are {regions}.");
        }

        double from = _entries.Min(entry => entry.Day);
        double to = _entries.Max(entry => entry.Day);
        string span =
            $"{_path} runs from {DayNumbers.Date(from)} to {DayNumbers.Date(to)}, and the images from {DayNumbers.Date(firstDay)} to {DayNumbers.Date(lastDay)}";
        if (!_isMonthly && (from > firstDay + 31 || to < lastDay - 31))
        {
            if (from >= lastDay || to <= firstDay)
            {
                throw new InputException(
                    $"{span}, so they do not overlap. For a typical year, give a month column in place of times."
                );
            }

            log.Warn($"{span}. Its first and last years are repeated.");
        }

        return
        [
            .. Enumerable
                .Range(1, regions)
                .Select(region => new GivenForcing(
                    Series(0, region),
                    Series(1, region),
                    Series(2, region),
                    Series(3, region),
                    Series(4, region)
                )),
        ];
    }

    private YearlySeries? Series(int kind, int region)
    {
        ILookup<int?, Entry> byRegion = _entries.Where(entry => entry.Kind == kind).ToLookup(entry => entry.Region);
        (double Day, double Value)[] points =
        [
            .. byRegion[byRegion.Contains(region) ? region : null]
                .GroupBy(entry => entry.Day, entry => entry.Value, (day, values) => (day, values.Average()))
                .Order(),
        ];
        if (points.Length == 0)
        {
            return null;
        }

        points = _isMonthly ? [.. points, (points[0].Day + SeaSeries.DaysPerYear, points[0].Value)] : points;
        return points[^1].Day - points[0].Day >= ShortestDays
            ? new([.. points.Select(point => point.Day)], [.. points.Select(point => point.Value)])
            : throw new InputException(
                $"{_path}: {Kinds[kind].Names[0]} spans {points[^1].Day - points[0].Day:0} days for region {region}, and a column needs a whole year."
            );
    }

    private sealed record Kind(string[] Names, double Least, double Most, string Units)
    {
        public int Rank(Heading heading)
        {
            if (Names.Contains(heading.Key))
            {
                return 2;
            }

            return heading.Has(Names) && !heading.IsFlag ? 1 : 0;
        }
    }

    private readonly record struct Entry(int Kind, int? Region, double Day, double Value);
}
