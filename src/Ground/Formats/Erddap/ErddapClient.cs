using System.Net;
using System.Text.RegularExpressions;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Formats.Erddap;

/// <summary>How long to wait for a server, and how often to try again.</summary>
/// <param name="Retries">Further tries after the first.</param>
internal sealed record RetryPolicy(int Retries = 5)
{
    /// <summary>The first pause, which doubles with each try.</summary>
    public TimeSpan FirstPause { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>How long nothing at all may arrive. A server builds a whole reply before it sends any.</summary>
    public TimeSpan Silence { get; init; } = TimeSpan.FromMinutes(5);
}

/// <summary>Fetches griddap addresses into files, and tries again after whatever may pass.</summary>
internal sealed partial class ErddapClient(ErddapSource source, RetryPolicy patience, ILogger log) : IDisposable
{
    private const long LargestReplyBytes = 1L << 30;
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(2);

    private readonly HttpClient _http = new(
        new SocketsHttpHandler { AutomaticDecompression = DecompressionMethods.All, MaxAutomaticRedirections = 5 }
    )
    {
        Timeout = Timeout.InfiniteTimeSpan,
        DefaultRequestHeaders = { { "User-Agent", "ChlEdge" } },
    };

    public void Dispose() => _http.Dispose();

    /// <param name="query">What follows the data set's id, such as ".nc?time".</param>
    /// <param name="scratch">Where the reply is put.</param>
    /// <param name="read">Reads the reply. If it finds it damaged, it is fetched again.</param>
    /// <param name="cancel">Stops the fetching.</param>
    public async Task<T> FetchAsync<T>(string query, string scratch, Func<SourceFile, T> read, CancellationToken cancel)
    {
        string escaped = query
            .Replace("[", "%5B", StringComparison.Ordinal)
            .Replace("]", "%5D", StringComparison.Ordinal);
        var address = new Uri($"{source.Server}griddap/{ErddapSource.CheckName(source.Dataset)}{escaped}");
        for (int attempt = 0; ; attempt++)
        {
            (string? trouble, TimeSpan? asked) = await TryAsync(address, scratch, cancel);
            try
            {
                if (trouble is null)
                {
                    return SourceFile.Read(scratch, read);
                }
            }
            catch (InputException damage)
            {
                trouble = damage.Message.Replace(scratch, "its reply", StringComparison.Ordinal).TrimEnd('.');
            }

            if (attempt >= patience.Retries)
            {
                throw new JobException(
                    $"{source.Server.Authority} failed {attempt + 1} times: {trouble}. What was fetched is kept, so run the same command again later."
                );
            }

            TimeSpan pause = TimeSpan.FromSeconds(
                Math.Clamp(
                    asked?.TotalSeconds ?? patience.FirstPause.TotalSeconds * Math.Pow(2, attempt),
                    0,
                    LongestPause.TotalSeconds
                )
            );
            log.Warn($"{source.Server.Authority}: {trouble}. Trying again in {pause.TotalSeconds:0} s.");
            await Task.Delay(pause, cancel);
        }
    }

    [GeneratedRegex("message=\"(?<text>.{0,300}?)(\";|$)", RegexOptions.Multiline)]
    private static partial Regex ErrorMessage();

    /// <summary>No trouble, or trouble that may pass and how long the server asks us to wait. Any other is thrown.</summary>
    private async Task<(string? Trouble, TimeSpan? Pause)> TryAsync(
        Uri address,
        string scratch,
        CancellationToken cancel
    )
    {
        using var quiet = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        quiet.CancelAfter(patience.Silence);
        try
        {
            using HttpResponseMessage reply = await _http.GetAsync(
                address,
                HttpCompletionOption.ResponseHeadersRead,
                quiet.Token
            );
            await using Stream body = await reply.Content.ReadAsStreamAsync(quiet.Token);
            byte[] block = new byte[1 << 16];
            if (!reply.IsSuccessStatusCode)
            {
                Match said = ErrorMessage()
                    .Match(
                        System.Text.Encoding.UTF8.GetString(
                            block,
                            0,
                            await body.ReadAtLeastAsync(block, block.Length, throwOnEndOfStream: false, quiet.Token)
                        )
                    );
                string trouble =
                    $"{(int)reply.StatusCode} {(said.Success ? said.Groups["text"].Value.TrimEnd('.') : reply.ReasonPhrase)}";
                return (int)reply.StatusCode is >= 500 or 408 or 429
                    ? (trouble, reply.Headers.RetryAfter?.Delta)
                    : throw new InputException($"{source.Server.Authority} refuses {source.Dataset}: {trouble}.");
            }

            using var file = new FileStream(scratch, FileMode.Create);
            for (int count; (count = await body.ReadAsync(block, quiet.Token)) > 0; quiet.CancelAfter(patience.Silence))
            {
                file.Write(
                    file.Position < LargestReplyBytes
                        ? block
                        : throw new JobException(
                            $"{source.Server.Authority} sends more than the {LargestReplyBytes >> 30} GB allowed for one reply."
                        ),
                    0,
                    count
                );
            }

            return (null, null);
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            return ($"nothing came for {patience.Silence.TotalSeconds:0} s", null);
        }
        catch (Exception error)
            when (error is HttpRequestException or HttpIOException or InvalidDataException
                || error.InnerException is System.Net.Sockets.SocketException
            )
        {
            return (error.GetBaseException().Message.TrimEnd('.'), null);
        }
    }
}
