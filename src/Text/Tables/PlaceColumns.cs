using ChlEdge.Numerics.Geography;

namespace ChlEdge.Text.Tables;

/// <summary>Reads a table's positions, in whichever columns and notation it has them.</summary>
internal sealed class PlaceColumns
{
    private readonly Coordinate _lat;
    private readonly Coordinate _lon;
    private readonly bool _isPacked;

    public PlaceColumns(
        Table table,
        IReadOnlyList<Row> sample,
        TableColumn lat,
        TableColumn lon,
        ICollection<string> notes
    )
    {
        _lat = new(table, sample, lat, "NS", notes);
        _lon = new(table, sample, lon, "EW", notes);
        GeoPoint[] seen =
        [
            .. sample
                .Select(row => new GeoPoint(_lat.Read(row), _lon.Read(row)))
                .Where(point => double.IsFinite(point.Lat + point.Lon)),
        ];
        _isPacked =
            lat.Says("ddmm")
            || (
                seen.Length > 0
                && seen.All(point =>
                    Math.Max(Math.Abs(point.Lat), Math.Abs(point.Lon)) > 360 && Unpacked(point).IsValid
                )
            );
        if (_isPacked)
        {
            notes.Add("positions are read as degrees and minutes run together (DDMM.mmm).");
        }
    }

    /// <summary>The position of a row, or else what is wrong with it.</summary>
    public string? Read(Row row, out GeoPoint position)
    {
        position = new(_lat.Read(row), _lon.Read(row));
        position = _isPacked ? Unpacked(position) : position;
        if (position.IsValid)
        {
            return null;
        }

        if (double.IsNaN(position.Lat))
        {
            return _lat.Complaint(row, "latitude");
        }

        if (double.IsNaN(position.Lon))
        {
            return _lon.Complaint(row, "longitude");
        }

        if (Math.Abs(position.Lat) > 90)
        {
            return $"latitude {position.Lat} is beyond 90{(Math.Abs(position.Lon) <= 90 ? ", so lat and lon may be swapped" : "")}";
        }

        return $"longitude {position.Lon} is not between -180 and 360";
    }

    private static GeoPoint Unpacked(GeoPoint point) => new(Angle.FromPacked(point.Lat), Angle.FromPacked(point.Lon));

    /// <summary>A column of degrees, and any of minutes, seconds and hemisphere that follow it.</summary>
    private sealed class Coordinate
    {
        private readonly TableColumn[] _parts;
        private readonly string _hemispheres;
        private readonly int _sign;

        public Coordinate(
            Table table,
            IReadOnlyList<Row> sample,
            TableColumn degrees,
            string hemispheres,
            ICollection<string> notes
        )
        {
            _hemispheres = hemispheres;
            _parts =
            [
                degrees,
                .. table
                    .Columns.Skip(degrees.Index + 1)
                    .TakeWhile(column => IsFraction(column) || IsHemisphere(column)),
            ];

            // Under "degrees west" some write 64 and some -64, and both mean the same.
            string[] negative = hemispheres == "NS" ? ["s", "south", "lats"] : ["w", "west", "lonw"];
            bool reversed =
                degrees.Says(negative)
                && !degrees.Says("n", "e", "north", "east")
                && !sample.Any(row =>
                    _parts.Any(part =>
                        row[part].Contains(hemispheres[0], StringComparison.Ordinal) && !CellText.IsMissing(row[part])
                    )
                )
                && sample.Any(row => Signed(row) > 0);
            _sign = reversed ? -1 : 1;
            if (reversed)
            {
                notes.Add($"{degrees} is read as degrees {negative[1]}.");
            }

            bool IsFraction(TableColumn column) =>
                column.Says("min", "minutes", "sec", "seconds")
                && sample.All(row => !(CellText.Number(row[degrees]) % 1 is > 0 or < 0))
                && (column.Has("lat", "latitude", "lon", "long", "longitude") || degrees.Says("deg", "degrees"))
                && column.TimeRank + column.ChlorophyllRank == 0;

            bool IsHemisphere(TableColumn column) =>
                sample.Any(row => row[column].Length == 1)
                && sample.All(row =>
                    CellText.IsMissing(row[column])
                    || (
                        row[column].Length == 1 && hemispheres.Contains(row[column], StringComparison.OrdinalIgnoreCase)
                    )
                )
                && (
                    column.Key.Length == 0
                    || column.Says(
                        "n",
                        "e",
                        "ns",
                        "ew",
                        "hem",
                        "hemi",
                        "hemisphere",
                        "dir",
                        "ref",
                        "lat",
                        "lon",
                        "latitude",
                        "longitude"
                    )
                );
        }

        public double Read(Row row) => _sign * Signed(row);

        public string Complaint(Row row, string kind) =>
            IsGap(row[_parts[0]]) ? $"it has no {kind}" : $"'{CellText.Shortened(Text(row))}' is not a {kind}";

        // -99 and -9 are real longitudes.
        private static bool IsGap(string cell) =>
            CellText.IsMissing(cell)
            || (CellText.Number(cell) is var number && Math.Abs(number) > 360 && CellText.IsFill(-Math.Abs(number)));

        private double Signed(Row row) => IsGap(row[_parts[0]]) ? double.NaN : Angle.Parse(Text(row), _hemispheres);

        private string Text(Row row) =>
            _parts.Length == 1 ? row[_parts[0]] : string.Join(' ', _parts.Select(part => row[part]));
    }
}
