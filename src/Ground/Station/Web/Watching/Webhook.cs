using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Station.Web.Watching;

/// <summary>
/// Posts each alert as JSON, in order and at least once, across outages and restarts. The address often holds a secret,
/// so only its host is ever logged.
/// </summary>
internal sealed class Webhook(GroundStation station, Uri address, ILogger log)
{
    // It holds the number of the last alert that was sent.
    private const string Document = "webhook-1";

    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(0.5),
        LongestPause = TimeSpan.FromMinutes(5);

    // A new webhook is not sent the station's history.
    private long _sent = station.Document(Document) is { } saved
        ? long.Parse(saved, CultureInfo.InvariantCulture)
        : LastOf(station.Alerts());

    public async Task RunAsync(CancellationToken cancel)
    {
        using var client = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false })
        {
            Timeout = TimeSpan.FromSeconds(20),
        };
        Remember(_sent);
        for (TimeSpan pause = ShortestPause; ; await Task.Delay(pause, cancel))
        {
            try
            {
                // Going back to a backup takes the numbers back too.
                IReadOnlyList<Alert> alerts = station.Alerts();
                _sent = Math.Min(_sent, LastOf(alerts));
                foreach (Alert alert in alerts.Where(alert => alert.Id > _sent))
                {
                    await PostAsync(client, alert, cancel);
                    Remember(alert.Id);
                }

                pause = ShortestPause;
            }
            catch (Exception error)
                when (error is HttpRequestException or OperationCanceledException && !cancel.IsCancellationRequested)
            {
                pause = 2 * pause < LongestPause ? 2 * pause : LongestPause;
                log.Warn(
                    $"the webhook at {address.Host} failed, and is tried again in {pause.TotalSeconds:0} s: "
                        + $"{error.Message}"
                );
            }
        }
    }

    private static long LastOf(IReadOnlyList<Alert> alerts) => alerts is [.., var last] ? last.Id : 0;

    private async Task PostAsync(HttpClient client, Alert alert, CancellationToken cancel)
    {
        // "text" is what chat services show.
        JsonNode body = JsonSerializer.SerializeToNode(AlertSummary.Of(alert), ApiJson.Options)!;
        body["text"] = $"{alert.Device}: {alert.Explanation}.";
        using var request = new HttpRequestMessage(HttpMethod.Post, address)
        {
            Content = new StringContent(body.ToJsonString(), Encoding.UTF8, "application/json"),
        };
        using HttpResponseMessage response = await client.SendAsync(
            request,
            HttpCompletionOption.ResponseHeadersRead,
            cancel
        );

        // One alert that the receiver cannot take must not hold up the rest.
        if (response.StatusCode is HttpStatusCode.BadRequest or HttpStatusCode.UnprocessableEntity)
        {
            log.Warn($"the webhook at {address.Host} would not take alert {alert.Id}: {(int)response.StatusCode}.");
            return;
        }

        response.EnsureSuccessStatusCode();
    }

    private void Remember(long id)
    {
        try
        {
            station.SaveDocument(Document, Encoding.ASCII.GetBytes($"{_sent = id}"));
        }
        catch (JobException)
        {
            // The station has said that its disk is failing, and alerts matter all the more.
        }
    }
}
