using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.InSitu;

/// <summary>A Slocum glider's log as dbd2asc and dba_merge print it. Each row holds only the sensors that reported in that cycle.</summary>
internal static class SlocumDba
{
    public static bool Recognises(string text) =>
        text.AsSpan().TrimStart().StartsWith("dbd_label:", StringComparison.Ordinal);

    public static InSituData Read(string path, string text, InSituSettings settings)
    {
        Table table = Parse(path, text);
        TableColumn value = table.Best(
            settings.Column is null ? ChlorophyllRank : MeasurementTable.Ranking(settings.Column)
        )
            ?? throw new InputException(
                $"{path} has no sensor named {settings.Column ?? "for chlorophyll, such as sci_flbbcd_chlor_units"}. Is it the flight computer's file alone? It has {table.Names}."
            );
        var navigation = new Navigation(table);
        var tally = new RowTally();
        bool placed = navigation.HasPositions;
        GeoPoint? fixedPosition = tally.FixedPosition(placed, settings.Position);
        tally.Notes.Add("positions and depths are interpolated in time to each reading.");
        TableColumn?[] extras = [.. settings.Extras.Select(name => table.Best(column => column.RankAs(name)))];
        foreach (Row row in table.Rows)
        {
            double reading = Number(row, value);
            double seconds = navigation.Seconds(row);
            GeoPoint position = fixedPosition ?? navigation.PositionAt(seconds);
            (RowFault fault, string? detail) = reading switch
            {
                _ when row.Cells.Length != table.Columns.Count => (
                    RowFault.Shape,
                    $"it has {row.Cells.Length} fields and the header has {table.Columns.Count}"
                ),
                double.NaN => (RowFault.NoValue, null),
                0 when IsStartUp(table, row) => (RowFault.BadValue, "every science sensor reads 0 at start-up"),
                _ when seconds is not (> 0 and < 7e9) => (RowFault.Time, null),
                _ when placed && !position.IsValid => (RowFault.Position, null),
                _ => (RowFault.None, null),
            };
            if (fault != RowFault.None)
            {
                tally.Skip(row.Line, fault == RowFault.Shape ? double.NaN : reading, fault, detail);
                continue;
            }

            tally.Use(
                new(
                    row.Line,
                    DateTimeOffset.UnixEpoch.AddSeconds(seconds),
                    position,
                    navigation.DepthAt(seconds),
                    reading
                )
                {
                    Extras = Array.ConvertAll(extras, column => Number(row, column)),
                }
            );
        }

        Quantity quantity =
            ChlorophyllRank(value) > 0
                ? Quantity.Chlorophyll with
                {
                    Name = value.Name,
                }
                : new(value.Name, value.Units, IsChlorophyll: false);
        return tally.Finish("Slocum dba", quantity);
    }

    private static Table Parse(string path, string text)
    {
        Row[] rows = [.. Delimited.Rows(text, Delimited.Spaces)];
        int tags = rows.TakeWhile(row => row.Cells[0].EndsWith(':')).Count();
        if (rows.Length < tags + 3)
        {
            throw new InputException(
                $"{path} starts as a Slocum dba file, but ends before its rows of names, units and sizes."
            );
        }

        TableColumn[] columns =
        [
            .. rows[tags]
                .Cells.Select(
                    (name, index) => new TableColumn(index, name, rows[tags + 1].Cells.ElementAtOrDefault(index) ?? "")
                ),
        ];
        return new(path, columns, new ArraySegment<Row>(rows, tags + 3, rows.Length - tags - 3));
    }

    /// <summary>Each fluorometer also logs its counts, and the settings of its calibration under u_.</summary>
    private static int ChlorophyllRank(TableColumn column) =>
        column.Name.StartsWith("sci_", StringComparison.Ordinal) ? column.ChlorophyllRank : 0;

    private static bool IsStartUp(Table table, Row row) =>
        table
            .Columns.Where(column =>
                column.Name.StartsWith("sci_", StringComparison.Ordinal)
                && !column.Name.StartsWith("sci_m_", StringComparison.Ordinal)
            )
            .Select(column => Number(row, column))
            .Where(number => !double.IsNaN(number))
            .ToArray()
            is { Length: > 1 } numbers
        && numbers.All(number => number == 0);

    /// <summary>No position is 69696969, or zero before the first fix.</summary>
    private static double Degrees(double packed) =>
        Math.Abs(packed) is > 0 and <= 18000 ? Angle.FromPacked(packed) : double.NaN;

    private static double Number(Row row, TableColumn? column) =>
        column is null ? double.NaN : CellText.Number(row[column]);

    /// <summary>When each row was logged, and where the glider then was.</summary>
    private sealed class Navigation
    {
        private readonly Table _table;
        private readonly TableColumn? _scienceClock;
        private readonly TableColumn? _flightClock;
        private readonly (InterpolatedSensor Lat, InterpolatedSensor Lon) _fixes;
        private readonly (InterpolatedSensor Lat, InterpolatedSensor Lon) _reckoned;
        private readonly InterpolatedSensor[] _depths;

        public Navigation(Table table)
        {
            _table = table;
            _scienceClock = Named("sci_m_present_time");
            _flightClock = Named("m_present_time");
            _fixes = (Coordinate("m_gps_lat"), Coordinate("m_gps_lon"));
            _reckoned = (Coordinate("m_lat"), Coordinate("m_lon"));
            double metresPerBar = Depths.MetresPerUnit(new(0, "pressure", "bar"), isPressure: true);
            _depths =
            [
                Depth("sci_water_pressure", bar => bar == 0 ? double.NaN : bar * metresPerBar),
                Depth("m_depth", metres => metres),
                Depth("m_pressure", bar => bar * metresPerBar),
            ];
        }

        public bool HasPositions => !_fixes.Lat.IsEmpty || !_reckoned.Lat.IsEmpty;

        public double Seconds(Row row) =>
            Number(row, _scienceClock) is > 0 and double seconds ? seconds : Number(row, _flightClock);

        /// <summary>Dead reckoning drifts with the current and jumps at each fix, so fixes serve where they enclose the dive.</summary>
        public GeoPoint PositionAt(double seconds)
        {
            (InterpolatedSensor lat, InterpolatedSensor lon) =
                _fixes.Lat.Encloses(seconds) || _reckoned.Lat.IsEmpty ? _fixes : _reckoned;
            return new(lat.At(seconds), lon.At(seconds));
        }

        public double? DepthAt(double seconds) =>
            _depths.Select(sensor => Depths.OrNull(sensor.At(seconds))).FirstOrDefault(metres => metres is not null);

        private TableColumn? Named(string name) => _table.Columns.FirstOrDefault(column => column.Name == name);

        private InterpolatedSensor Coordinate(string name) =>
            Follow(name, Degrees, InterpolatedSensor.PositionReachSeconds);

        private InterpolatedSensor Depth(string name, Func<double, double> toMetres) =>
            Follow(name, toMetres, InterpolatedSensor.DepthReachSeconds);

        private InterpolatedSensor Follow(string name, Func<double, double> convert, double reachSeconds) =>
            Named(name) is { } column
                ? new(
                    _table.Rows.Select(row => (Seconds(row), convert(Number(row, column)))),
                    reachSeconds,
                    name.EndsWith("lon", StringComparison.Ordinal)
                )
                : new([], 0);
    }
}
