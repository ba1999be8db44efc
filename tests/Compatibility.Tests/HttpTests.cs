using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ChlEdge.Link.Messages;

namespace ChlEdge.Compatibility.Tests;

public sealed class HttpTests : IAsyncLifetime, IDisposable
{
    private readonly Scratch _scratch = Inputs.Create();
    private readonly Surface _surface = new();
    private readonly LiveStation _station;

    public HttpTests() => _station = new(_scratch);

    public Task InitializeAsync() => _station.StartAsync();

    public async Task DisposeAsync() => await _station.DisposeAsync();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task The_API_keeps_its_routes_parameters_and_properties()
    {
        JsonNode description = JsonNode.Parse(await _station.Http.GetStringAsync("api/openapi.json"))!;

        new OpenApiReader(description, _surface).AddRoutes();

        _surface.AssertKeeps("api-description.txt");
    }

    /// <summary>The description leaves out areas, refusals, and what is inside a file.</summary>
    [Fact]
    public async Task Real_answers_keep_their_properties()
    {
        string fence = $$"""{"kind":"fence","fence":{{Inputs.Square}},"keep_outs":[{{Inputs.Square}}]}""";
        string issued = await AskAsync("POST", "/api/devices/a/commands", fence);
        uint id = JsonElement.Parse(issued).GetProperty("id").GetUInt32();
        await _station.ReportAsync(new CommandResult(id, CommandState.Applied));
        await _station.SettleAsync();

        await AskAsync("POST", "/api/regions", Inputs.Square);
        await AskAsync("POST", "/api/devices", "{}");
        await AskAsync("GET", "/api/devices/nobody");
        await AskAsync("GET", "/api/devices");
        await AskAsync("GET", "/api/health");
        string[] exports = ["readings.csv", "readings.geojson", "tracks.csv", "tracks.geojson", "map.csv"];
        foreach (string name in exports)
        {
            string path = _scratch.Write(name, await _station.Http.GetStringAsync($"api/export/{name}"));
            _surface.AddFile($"GET /api/export/{name}", path);
        }

        _surface.AddFiles("chledge station", _scratch["station"]);
        _surface.AssertKeeps("api-answers.txt");
    }

    [Fact]
    public async Task Metrics_keep_their_names_types_and_labels()
    {
        string metrics = await _station.Http.GetStringAsync("metrics");

        foreach (Match line in Regex.Matches(metrics, @"^# TYPE .+|^[^#\s]+", RegexOptions.Multiline))
        {
            _surface.Add(line.Value);
        }

        _surface.AssertKeeps("metrics.txt");
    }

    private async Task<string> AskAsync(string method, string path, string? body = null)
    {
        using var request = new HttpRequestMessage(new(method), path);
        request.Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json");
        using HttpResponseMessage response = await _station.Http.SendAsync(request);
        string text = await response.Content.ReadAsStringAsync();
        _surface.AddJson($"{method} {path} {(int)response.StatusCode}", JsonElement.Parse(text));
        return text;
    }
}
