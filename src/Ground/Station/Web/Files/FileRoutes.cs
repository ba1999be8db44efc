using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations.Exports;
using ChlEdge.Ground.Station.Operations.Requests;
using ChlEdge.Ground.Station.Web.Guarding;
using ChlEdge.Ground.Station.Web.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace ChlEdge.Ground.Station.Web.Files;

/// <summary>Files in, and files out.</summary>
internal sealed class FileRoutes(GroundStation station, FileShelf shelf, string scratch, AuditLog audit)
{
    public const string Binary = "application/octet-stream";

    private static readonly string[] RecordFormats = ["csv", "geojson", "nc"],
        MapFormats = ["nc", "tif", "csv", "png"];

    // An export holds its readings in memory, so one is made at a time.
    private readonly Lock _exporting = new();

    public void Map(RouteGroupBuilder api)
    {
        api.MapGet("/files", shelf.List).WithSummary("The images and tables that jobs can use.");
        api.MapPut("/files", UploadAsync)
            .WithSummary($"Keeps the body, of up to {FileShelf.MaxFileBytes >> 30} GiB, as FILE or FOLDER/FILE.");
        api.MapDelete("/files", Delete).WithSummary("Deletes a file or a folder.");
        foreach (ExportKind kind in (ExportKind[])[ExportKind.Readings, ExportKind.Tracks])
        {
            string noun = kind.ToString().ToLowerInvariant();
            api.MapGet(
                    $"/export/{noun}.{{format}}",
                    (string format, string? device, DateTimeOffset? from, DateTimeOffset? until) =>
                        Send(
                            new(kind, "", shelf.Root)
                            {
                                Device = device is null ? null : station.Named(device).Name,
                                From = from,
                                Until = until,
                            },
                            $"{device ?? "fleet"}-{noun}",
                            format,
                            RecordFormats
                        )
                )
                .Produces<Stream>(contentType: Binary)
                .WithSummary($"The {noun} as {string.Join(", ", RecordFormats)}.");
        }

        api.MapGet("/export/map.{format}", (string format, string? area, DateTimeOffset? time) =>
                Send(
                    new(ExportKind.Map, "", shelf.Root) { Area = area, Until = RequestBounds.Check("time", time) },
                    "map",
                    format,
                    MapFormats
                )
            )
            .Produces<Stream>(contentType: Binary)
            .WithSummary($"The merged map as {string.Join(", ", MapFormats)}.");
    }

    private async Task<ShelfItem> UploadAsync(HttpContext context, Caller caller, string name)
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize =
            FileShelf.MaxFileBytes;
        ShelfItem item = await shelf.PutAsync(
            name,
            context.Request.Body,
            context.Request.ContentLength,
            context.RequestAborted
        );
        audit.Record(caller, $"Uploaded {name}");
        return item;
    }

    private NoContent Delete(Caller caller, string name)
    {
        shelf.Delete(name);
        audit.Record(caller, $"Deleted {name}");
        return TypedResults.NoContent();
    }

    private FileStreamHttpResult Send(Export export, string name, string format, string[] formats)
    {
        string path = formats.Contains(format)
            ? Path.Combine(scratch, $"{Guid.NewGuid():N}.{format}")
            : throw new RefusalException(
                StatusCodes.Status404NotFound,
                $"this is written as one of {string.Join(", ", formats)}."
            );
        lock (_exporting)
        {
            (export with { Path = path }).Answer(station);
        }

        return TypedResults.File(
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, 1 << 16, FileOptions.DeleteOnClose),
            Binary,
            $"{name}.{format}"
        );
    }
}
