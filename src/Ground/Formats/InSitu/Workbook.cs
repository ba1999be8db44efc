using System.IO.Compression;
using System.Text;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using ChlEdge.Text.Tables;
using ExcelDataReader;

namespace ChlEdge.Ground.Formats.InSitu;

/// <summary>An Excel workbook (xlsx, xlsb or xls). A sheet becomes text with a line for each row, and is then read as any table is.</summary>
internal static class Workbook
{
    private const int MostLetters = 128 << 20;

    // The library asks for code page 1252 whatever the file is.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static InSituData Read(SourceFile file, InSituSettings settings)
    {
        CheckArchive(file);
        using IExcelDataReader book = ExcelReaderFactory.CreateReader(file.Stream, new() { LeaveOpen = true });
        Func<TableColumn, int> rank = MeasurementTable.Ranking(settings.Column);
        List<string> names = [];
        (Table Table, string Name)? found = null;
        do
        {
            names.Add(book.Name);
            if (found is null && (settings.Sheet ?? book.Name).Equals(book.Name, StringComparison.OrdinalIgnoreCase))
            {
                string text = AsText(book, file.Path),
                    label = $"{file.Path}, sheet {book.Name},";
                Table? table =
                    settings.Sheet is null && book.ResultsCount > 1
                        ? TextTable.Find(label, text, rank)
                        : TextTable.Parse(label, text, rank);
                found =
                    table is null || (settings.Sheet is null && book.ResultsCount > 1 && table.Best(rank) is null)
                        ? null
                        : (table, book.Name);
            }
        } while (book.NextResult());

        if (found is not { } sheet)
        {
            string lacking = settings.Sheet is null
                ? $"with a column named {settings.Column ?? "chl or chlorophyll"}"
                : $"named {settings.Sheet}";
            throw new InputException(
                $"{file.Path} has no sheet {lacking}. It has {string.Join(", ", names.Take(30))}."
            );
        }

        InSituData data = TableRecords.Read(sheet.Table, settings, "Excel workbook");
        return names.Count == 1 || settings.Sheet is not null
            ? data
            : data with
            {
                Notes =
                [
                    $"of the sheets {string.Join(", ", names.Take(30))}, only {sheet.Name} is read. Choose another with --sheet.",
                    .. data.Notes,
                ],
            };
    }

    private static void CheckArchive(SourceFile file)
    {
        if (file.Stream.ReadByte() == 'P')
        {
            using var zip = new ZipArchive(file.Stream, ZipArchiveMode.Read, leaveOpen: true);
            if (!zip.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase)))
            {
                throw new InputException(
                    $"{file.Path} is a zip archive and not an Excel workbook. Unpack it, or save the sheet as xlsx or CSV."
                );
            }

            if (zip.Entries.Sum(entry => (double)entry.Length) > TextFile.MostBytes)
            {
                throw new InputException(
                    $"{file.Path} unpacks to more than the {TextFile.MostBytes >> 20} MB allowed. Save the sheet as CSV."
                );
            }
        }

        file.Stream.Position = 0;
    }

    private static string AsText(IExcelDataReader sheet, string path)
    {
        var text = new StringBuilder();
        while (sheet.Read())
        {
            for (int column = 0; column < sheet.FieldCount; column++)
            {
                text.Append(AsText(sheet.GetValue(column))).Append('\t');
            }

            if (text.Append('\n').Length > MostLetters)
            {
                throw new InputException(
                    $"{path}: sheet {sheet.Name} holds more than the {MostLetters >> 20} MB allowed. Save it as CSV."
                );
            }
        }

        return text.ToString();
    }

    private static string AsText(object? cell) =>
        cell switch
        {
            // A time of day alone falls on the first day of the workbook's calendar.
            DateTime { Year: <= 1904 } clock => $"{clock:HH:mm:ss.FFF}",
            DateTime time => $"{time:yyyy-MM-dd HH:mm:ss.FFF}",
            TimeSpan span => $"{span:c}",

            // A stored 1.234 is no one's spelling of a thousand, and one more digit shows that.
            double number when CellText.MayBeGrouped($"{number}") => $"{number}0",
            string words => $"\"{StandardErrorLogger.OneLine(words).Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
            _ => $"{cell}",
        };
}
