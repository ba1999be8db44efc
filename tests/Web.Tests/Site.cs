using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using ChlEdge.Ground.Simulation;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Hosting;
using ChlEdge.Ground.Station.Web;
using ChlEdge.Ground.Station.Web.Guarding;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Link.Security;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Web.Tests;

/// <summary>A station with its page on loopback, whose clock and devices' messages are in a test's hands.</summary>
internal sealed class Site : IAsyncDisposable
{
    public const string Password = "a long password";

    /// <summary>It expects 1 mg/m3 everywhere from 20 N, 60 E, on 20 by 20 pixels of 0.04 degrees.</summary>
    public static readonly byte[] PlainPack = Pack.Encode(Priors.Plain(Priors.Sea(20, 20)));
    public static readonly GeoPoint Middle = new(20.4, 60.4);
    public static readonly WebOptions Loopback = new(new IPEndPoint(IPAddress.Loopback, 0))
    {
        WatchEvery = TimeSpan.FromMilliseconds(100),
    };

    private static readonly Lazy<Account> Pilot = new(() => Account.Make("pilot", Right.Command, Password));

    private WebServer? _web;
    private int _sent;

    public Scratch Scratch { get; } = new();

    public SimulatedClock Clock { get; } = new(Priors.Start);

    public StationHost Host { get; private set; } = null!;

    public HttpClient Client { get; private set; } = null!;

    public GroundStation Station => Host.Station;

    public string Data => Scratch["data"];

    public string Url => _web!.Url;

    public DateTimeOffset Now => Clock.GetUtcNow();

    /// <summary>A glider that is well, and calls every hour.</summary>
    public Status Well =>
        new()
        {
            ReadsPackVersion2 = true,
            Time = Now,
            Position = Middle,
            Battery = 0.8,
            IsVehicle = true,
            Armed = true,
            PackId = Pack.Id(PlainPack),
            NextContactIn = TimeSpan.FromHours(1),
        };

    /// <summary>With users, "pilot" may command and "guest" may view.</summary>
    public static async Task<Site> StartAsync(WebOptions? options = null, bool withUsers = false)
    {
        var site = new Site();
        site.Host = await StationHost.StartAsync(new(site.Data) { Clock = site.Clock }, NullLogger.Instance);
        if (withUsers)
        {
            Array.ForEach(
                [Pilot.Value, Pilot.Value with { Name = "guest", Right = Right.View }],
                new Accounts(site.Data).Put
            );
        }

        await site.ServeAsync(options ?? Loopback);
        return site;
    }

    public static (string, string) As(string user, string password = Password) =>
        ("Authorization", $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user}:{password}"))}");

    /// <summary>Starts the web side, in place of any that is running.</summary>
    public async Task ServeAsync(WebOptions options)
    {
        await StopServingAsync();
        _web = await WebServer.StartAsync(Host, options, RehearsalJob.Run, NullLogger.Instance);
        Client = new() { BaseAddress = new(Url) };
    }

    public async Task StopServingAsync()
    {
        Client?.Dispose();
        await (_web?.DisposeAsync() ?? default);
        _web = null;
    }

    /// <summary>Stops the whole station, and starts it again some time later.</summary>
    public async Task RestartAsync(TimeSpan downtime)
    {
        await StopServingAsync();
        await Host.DisposeAsync();
        Clock.Set(Now + downtime);
        Host = await StationHost.StartAsync(new(Data) { Clock = Clock }, NullLogger.Instance);
        await ServeAsync(Loopback);
    }

    /// <summary>Has a device answer all its pending commands, and then report some more.</summary>
    public void Confirm(string name, CommandState state = CommandState.Applied, params MessagePart[] more) =>
        Report(
            name,
            [
                .. Station
                    .Commands(name)
                    .Where(issued => issued.IsPending)
                    .Select(issued => new CommandResult(issued.Id, state)),
                .. more,
            ]
        );

    /// <summary>A decision that a vehicle has just made in the middle of the sea.</summary>
    public DecisionReport Decided(PlanReason reason, bool armed = true, params GeoPoint[] waypoints) =>
        new(Now, Middle, reason, waypoints, 0, new(Now.AddHours(1), default), armed);

    /// <summary>Queues a command as the command line would.</summary>
    public IssuedCommand Order(
        string name,
        CommandKind kind,
        Func<OperatorCommand, OperatorCommand>? fill = null,
        string by = "tester"
    )
    {
        var command = new OperatorCommand(kind, Now.AddDays(1));
        return Station.Issue(name, fill?.Invoke(command) ?? command, by);
    }

    /// <summary>A square of 0.1 degrees, by its south-west corner.</summary>
    public static Region Square(double lat, double lon) =>
        Region.Outline(new(lat, lon), new(lat, lon + 0.1), new(lat + 0.1, lon + 0.1), new(lat + 0.1, lon));

    /// <summary>Enrols a glider, and has it report the plain pack aboard.</summary>
    public void Launch(string name, byte[]? pack = null)
    {
        Station.Enrol(name, DeviceKey.Generate());
        IssuedCommand sent = Station.SendPack(name, pack ?? PlainPack, "tester");
        Report(name, new CommandResult(sent.Id, CommandState.Applied), Well with { PackId = sent.PackId });
    }

    public void Report(string name, params MessagePart[] parts)
    {
        Station.Receive(
            new Publication(Topics.Up(name), new UpMessage(1, ++_sent, parts).Sealed(Station.KeyOf(name)!))
        );
        Assert.Equal(0, Station.Refused);
    }

    /// <summary>Reports a reading, taken an hour from now.</summary>
    public void Sample(string name, GeoPoint place, double chl, Verdict verdict = Verdict.Used)
    {
        Clock.Set(Now.AddHours(1));
        Report(name, new ReadingBatch([LoggedReading.Of(_sent, new(Now, place, chl), verdict)]));
    }

    public async Task<Answer> AskAsync(
        string method,
        string path,
        object? body = null,
        params (string Name, string Value)[] headers
    )
    {
        using var request = new HttpRequestMessage(new(method), path)
        {
            Content = body switch
            {
                null => null,
                byte[] bytes => new ByteArrayContent(bytes),
                string json => new StringContent(json, Encoding.UTF8, "application/json"),
                _ => JsonContent.Create(body),
            },
        };
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        using HttpResponseMessage response = await Client.SendAsync(request);
        return new((int)response.StatusCode, await response.Content.ReadAsByteArrayAsync());
    }

    public async Task<JsonElement> GetAsync(string path) => (await AskAsync("GET", path)).Json;

    public async Task<JsonElement> PostAsync(string path, object body) => (await AskAsync("POST", path, body)).Json;

    /// <summary>Asks again until the answer passes a test.</summary>
    public async Task<JsonElement> UntilAsync(string path, Func<JsonElement, bool> isReady)
    {
        for (var elapsed = System.Diagnostics.Stopwatch.StartNew(); ; await Task.Delay(20))
        {
            JsonElement answer = await GetAsync(path);
            if (isReady(answer))
            {
                return answer;
            }

            Assert.True(elapsed.Elapsed < TimeSpan.FromMinutes(2), $"{path} stayed at {answer}");
        }
    }

    /// <summary>Runs a job to its end.</summary>
    public async Task<JsonElement> JobAsync(string kind, object request) =>
        await UntilAsync($"api/jobs/{(await PostAsync($"api/jobs/{kind}", request)).Text("id")}", job =>
            job.Text("state") is not ("waiting" or "running")
        );

    public async ValueTask DisposeAsync()
    {
        await StopServingAsync();
        await Host.DisposeAsync();
        Scratch.Dispose();
    }
}

internal sealed record Answer(int Status, byte[] Bytes)
{
    public string Text => Encoding.UTF8.GetString(Bytes);

    public JsonElement Json
    {
        get
        {
            Assert.True(Status == 200, $"{Status}: {Text}");
            return JsonElement.Parse(Bytes);
        }
    }

    public void Refused(int status, string cause)
    {
        Assert.True(Status == status, $"{Status}: {Text}");
        Assert.Contains(cause, JsonElement.Parse(Bytes).Text("detail"), StringComparison.Ordinal);
    }
}

internal static class JsonPaths
{
    /// <summary>What lies at a path such as "layers.0.values".</summary>
    public static JsonElement At(this JsonElement json, string path) =>
        path.Split('.')
            .Aggregate(json, (node, step) => int.TryParse(step, out int index) ? node[index] : node.GetProperty(step));

    public static string? Text(this JsonElement json, string path) => json.At(path).GetString();

    public static string[] Texts(this JsonElement json, string path) =>
        [.. json.At(path).EnumerateArray().Select(item => item.GetString()!)];

    public static double Number(this JsonElement json, string path) => json.At(path).GetDouble();
}
