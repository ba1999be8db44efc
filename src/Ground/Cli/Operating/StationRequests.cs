using System.CommandLine;
using System.Text.Json;
using ChlEdge.Ground.Station.Hosting;
using ChlEdge.Ground.Station.Operations.Requests;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Cli.Operating;

/// <summary>Commands that work on a station's folder, whether the station is running or not.</summary>
internal static class StationRequests
{
    public static Argument<string> DeviceName() => new("name") { Description = "The device." };

    /// <summary>Gives a command one request, and the text that tells its result.</summary>
    public static Command Asks(
        this Command command,
        Func<ParseResult, StationRequest> request,
        Func<JsonElement, string> text
    ) =>
        command.AsksWith(
            async (parsed, ask) =>
            {
                JsonElement result = await ask(request(parsed));
                if (result.TryGetProperty("warnings", out JsonElement warnings))
                {
                    foreach (JsonElement warning in warnings.EnumerateArray())
                    {
                        parsed.Log().Warn(warning.ToString());
                    }
                }

                return (result, text(result));
            }
        );

    /// <summary>Gives a command a job that makes requests, and the --data option.</summary>
    public static Command AsksWith(
        this Command command,
        Func<ParseResult, Func<StationRequest, Task<JsonElement>>, Task<(object Data, string Text)>> job
    )
    {
        Option<string> data = StationCommand.DataOption();
        command.Add(data);
        return command.RunsAsync(
            (parsed, cancel) =>
                job(parsed, request =>
                    LocalControlClient.AskAsync(parsed.GetRequiredValue(data), request, parsed.Log(), cancel)
                )
        );
    }

    /// <summary>A number and its property's name, such as "2 devices" or "1 device".</summary>
    public static string Count(this JsonElement result, string plural) =>
        result.GetProperty(plural).GetInt64() is not 1 and long count ? $"{count} {plural}" : $"1 {plural[..^1]}";

    /// <summary>Some properties of each item, in columns under their names. An older station may lack some.</summary>
    public static string Table(JsonElement items, params string[] columns)
    {
        string[][] rows =
        [
            columns,
            .. items
                .EnumerateArray()
                .Select(item =>
                    columns
                        .Select(column => item.TryGetProperty(column, out JsonElement value) ? Cell(value) : "-")
                        .ToArray()
                ),
        ];
        int[] widths = [.. columns.Select((_, column) => rows.Max(row => row[column].Length))];
        return string.Join(
            '\n',
            rows.Select(row => string.Join("  ", row.Zip(widths, (cell, width) => cell.PadRight(width))).TrimEnd())
        );
    }

    private static string Cell(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.True => "yes",
            JsonValueKind.False => "no",
            JsonValueKind.Null => "-",
            JsonValueKind.Array => value.GetArrayLength() == 0 ? "-" : string.Join(',', value.EnumerateArray()),
            _ => StandardErrorLogger.OneLine(value.ToString()),
        };
}
