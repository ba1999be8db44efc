using System.Text.Json;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using ChlEdge.Text.Tables;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Formats.Waypoints;

/// <summary>
/// Reads a route from a table of lat and lon, or from a decision in JSON. A bad waypoint is never skipped, since the
/// leg without it could cross land.
/// </summary>
internal static class RouteFile
{
    public static List<GeoPoint> Read(string path, ILogger log)
    {
        string text = InputFile.ReadText(path);
        List<GeoPoint> route = text.TrimStart() is ['{' or '[', ..]
            ? FromDecision(text, path)
            : FromTable(text, path, log);
        return route.Count > 0
            ? route
            : throw new InputException($"{path} has no waypoints. A decision without any means hold.");
    }

    private static List<GeoPoint> FromTable(string text, string path, ILogger log)
    {
        Table table = TextTable.Parse(path, text, column => column.LatitudeRank);
        if (
            (table.Best(column => column.LatitudeRank), table.Best(column => column.LongitudeRank))
            is not
            ({ } lat, { } lon)
        )
        {
            throw new InputException($"{path} needs columns named lat and lon. It has {table.Names}.");
        }

        Row[] rows = [.. table.Rows];
        List<string> notes = [];
        var places = new PlaceColumns(table, rows, lat, lon, notes);
        log.Notes(path, notes);
        return [.. rows.Select(Waypoint)];

        GeoPoint Waypoint(Row row)
        {
            if (row.Cells.Skip(table.Columns.Count).Any(cell => cell.Length > 0))
            {
                throw new InputException(
                    $"{path} line {row.Line}: it has more cells than the header. Are there decimal commas?"
                );
            }

            return places.Read(row, out GeoPoint point) is { } problem
                ? throw new InputException($"{path} line {row.Line}: {problem}.")
                : point;
        }
    }

    private static List<GeoPoint> FromDecision(string text, string path)
    {
        try
        {
            JsonElement decision = Latest(JsonElement.Parse(text), path);
            List<GeoPoint> route = [.. decision.GetProperty("waypoints").EnumerateArray().Select(PointOf)];

            // A decision to hold has no waypoints, and holds where it was made.
            if (
                route.Count == 0
                && decision.TryGetProperty("lat", out JsonElement lat)
                && lat.ValueKind == JsonValueKind.Number
            )
            {
                route.Add(PointOf(decision));
            }

            return route.All(point => point.IsValid)
                ? route
                : throw new InputException(
                    $"{path} has a waypoint that is no place on Earth. Are lat and lon swapped?"
                );
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException(
                $"{path} is not a decision in JSON, with \"waypoints\": [{{\"lat\": 36.8, \"lon\": -121.9}}], "
                    + "or the station's list of them.",
                error
            );
        }
    }

    private static GeoPoint PointOf(JsonElement json) =>
        new(json.GetProperty("lat").GetDouble(), json.GetProperty("lon").GetDouble());

    /// <summary>
    /// The station's API lists a device's decisions, and only the latest is in force. Of two in one second, that is the
    /// first.
    /// </summary>
    private static JsonElement Latest(JsonElement json, string path)
    {
        if (json.ValueKind != JsonValueKind.Array)
        {
            return json;
        }

        return json.GetArrayLength() > 0
            ? json.EnumerateArray().MaxBy(decision => decision.GetProperty("time").GetDateTimeOffset())
            : throw new InputException($"{path} lists no decisions. Has the device had a pack?");
    }
}
