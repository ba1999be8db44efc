using System.IO.Compression;
using System.IO.Hashing;
using System.Reflection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.StaticFiles;

namespace ChlEdge.Ground.Station.Web;

/// <summary>The page's files, which are embedded in the program. No request reaches the disk through here.</summary>
internal static class PageFiles
{
    private const string Prefix = "page";

    private static readonly FileExtensionContentTypeProvider Types = new();
    private static readonly Assembly Program = typeof(PageFiles).Assembly;

    private static readonly Dictionary<string, Lazy<PageFile>> Files = Program
        .GetManifestResourceNames()
        .Where(name => name.StartsWith($"{Prefix}/", StringComparison.Ordinal))
        .ToDictionary(name => name[Prefix.Length..].Replace('\\', '/'), name => new Lazy<PageFile>(() => Load(name)));

    public static Task ServeAsync(HttpContext context, RequestDelegate next)
    {
        string path = context.Request.Path.Value is null or "" or "/" ? "/index.html" : context.Request.Path.Value;
        bool isZipped = Files.TryGetValue($"{path}.gz", out Lazy<PageFile>? file);
        if (context.Request.Method is not ("GET" or "HEAD") || !(isZipped || Files.TryGetValue(path, out file)))
        {
            return next(context);
        }

        (byte[] bytes, string tag) = file!.Value;
        string type = Types.TryGetContentType(path, out string? known) ? known : "text/plain";
        context.Response.Headers.CacheControl = "no-cache";
        if (isZipped && !context.Request.Headers.AcceptEncoding.ToString().Contains("gzip", StringComparison.Ordinal))
        {
            return TypedResults
                .Stream(new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress), type)
                .ExecuteAsync(context);
        }

        context.Response.Headers.ContentEncoding = isZipped ? "gzip" : null;
        return TypedResults.Bytes(bytes, type, entityTag: new(tag)).ExecuteAsync(context);
    }

    private static PageFile Load(string name)
    {
        using Stream resource = Program.GetManifestResourceStream(name)!;
        byte[] bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return new(bytes, $"\"{XxHash64.HashToUInt64(bytes):x}\"");
    }

    private sealed record PageFile(byte[] Bytes, string Tag);
}
