using ChlEdge.Link.Files;

namespace ChlEdge.Ground.Formats;

/// <summary>Reads measurements made in the water.</summary>
internal static class InSituReader
{
    public static InSituData Read(string path, InSituSettings settings)
    {
        using var text = new StreamReader(InputFile.Open(path));
        string[] names = (text.ReadLine() ?? "").ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries);
        int Find(string name) => Array.FindIndex(names, column => column.Contains(name, StringComparison.OrdinalIgnoreCase));
        (int time, int lat, int lon, int depth, int value) = (Find("time"), Find("lat"), Find("lon"), Find("depth"), Find(settings.Column ?? "chl"));
        if (value < 0 || (settings.Position is null && Math.Min(lat, lon) < 0))
        {
            throw new InputException($"{path} needs the columns lat, lon and {settings.Column ?? "chl"}.");
        }

        List<InSituRecord> records = [];
        List<int> bad = [];
        for (int line = 2; text.ReadLine()?.Split(',') is { } cells; line++)
        {
            double Number(int at) => at >= 0 && at < cells.Length && double.TryParse(cells[at], out double number) && number != -999 ? number : double.NaN;
            DateTimeOffset? when = time >= 0 && time < cells.Length && DateTimeOffset.TryParse(cells[time], null, System.Globalization.DateTimeStyles.AssumeUniversal, out DateTimeOffset parsed) ? parsed : null;
            var record = new InSituRecord(line, when, settings.Position ?? new(Number(lat), Number(lon)), double.IsNaN(Number(depth)) ? null : Number(depth), Number(value));
            if (double.IsFinite(record.Value) && record.Position.IsValid && (time < 0 || when is not null))
            {
                records.Add(record with { Extras = [.. settings.Extras.Select(name => Number(Find(name)))] });
            }
            else
            {
                bad.Add(line);
            }
        }

        Quantity quantity = names[value].Contains("chl", StringComparison.Ordinal) ? Quantity.Chlorophyll : new(names[value], "", false);
        return new("table", quantity, records, bad.Count > 0 ? [new("that cannot be read", bad.Count, bad[0], null)] : [], []);
    }
}
