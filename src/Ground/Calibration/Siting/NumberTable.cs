using ChlEdge.Link.Files;

namespace ChlEdge.Ground.Calibration.Siting;

/// <summary>Reads named columns of numbers from a small table.</summary>
internal static class NumberTable
{
    /// <summary>An empty cell is NaN.</summary>
    public static IEnumerable<(int Line, double[] Numbers)> Read(string path, int mostBytes, params string[] names)
    {
        using var text = new StreamReader(new MemoryStream(InputFile.ReadAll(path, mostBytes)));
        string[] header = (text.ReadLine() ?? "").ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries);
        int[] columns = [.. names.Select(name => Array.IndexOf(header, name) is >= 0 and int found ? found : throw new InputException($"{path} needs the columns {string.Join(", ", names)}."))];
        for (int line = 2; text.ReadLine() is { } row; line++)
        {
            string[] cells = row.Split(',');
            if (row.Trim().Length > 0)
            {
                yield return (line, [.. columns.Select(column => double.TryParse(cells.ElementAtOrDefault(column), out double number) ? number : double.NaN)]);
            }
        }
    }
}
