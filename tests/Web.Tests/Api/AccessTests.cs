using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using System.Text.RegularExpressions;
using ChlEdge.Ground.Station.Web.Guarding;
using ChlEdge.Text.Files;

namespace ChlEdge.Web.Tests.Api;

public sealed class AccessTests
{
    private static readonly object Hold = new { kind = "hold" };

    [Theory]
    [InlineData("Origin", "https://elsewhere.invalid", "other web sites")]
    [InlineData("Origin", "http://127.0.0.1", "other web sites")]
    [InlineData("Origin", "null", "other web sites")]
    [InlineData("Sec-Fetch-Site", "cross-site", "other web sites")]
    [InlineData("Sec-Fetch-Site", "same-site", "other web sites")]
    [InlineData("Host", "elsewhere.invalid", "host name")]
    [InlineData("Host", "127.0.0.1.elsewhere.invalid", "host name")]
    [InlineData("X-Forwarded-For", "192.0.2.1", "--proxy")]
    public async Task Another_site_can_neither_read_nor_command(string header, string value, string cause)
    {
        await using Site site = await Site.StartAsync();
        site.Launch("a");

        (await site.AskAsync("GET", "api/devices", null, (header, value))).Refused(403, cause);
        (await site.AskAsync("POST", "api/devices/a/commands", Hold, (header, value))).Refused(403, cause);

        Assert.Single(site.Station.Commands("a"));
        Assert.Equal(200, (await site.AskAsync("POST", "api/devices/a/commands", Hold, ("Origin", site.Url))).Status);
    }

    [Fact]
    public async Task Beyond_this_machine_it_will_not_start_without_TLS_and_a_user()
    {
        await using Site site = await Site.StartAsync();

        InputException plain = await Assert.ThrowsAsync<InputException>(() =>
            site.ServeAsync(new(new IPEndPoint(IPAddress.Any, 0)))
        );
        InputException open = await Assert.ThrowsAsync<InputException>(() =>
            site.ServeAsync(Site.Loopback with { Proxy = new("https://station.invalid") })
        );

        Assert.Contains("--tls-cert", plain.Message, StringComparison.Ordinal);
        Assert.Contains("chledge user add", open.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Every_route_needs_a_sign_in_and_a_viewer_can_change_nothing()
    {
        await using Site site = await Site.StartAsync(withUsers: true);
        JsonElement paths = (await site.AskAsync("GET", "api/openapi.json", null, Site.As("guest"))).Json.At("paths");
        (string Method, string Path)[] routes =
        [
            .. from path in paths.EnumerateObject()
            from method in path.Value.EnumerateObject()
            select (method.Name.ToUpperInvariant(), Regex.Replace(path.Name, "{.*?}", "1")),
        ];

        Assert.True(routes.Length > 30);
        foreach (
            (string method, string path) in routes.Where(route => route.Path is not ("/api/session" or "/api/health"))
        )
        {
            string? body = method == "POST" ? "{}" : null;
            bool changes = method != "GET" && !path.StartsWith("/api/jobs", StringComparison.Ordinal);
            Assert.Equal((path, 401), (path, (await site.AskAsync(method, path, body)).Status));
            Assert.Equal(
                (path, changes),
                (path, (await site.AskAsync(method, path, body, Site.As("guest"))).Status == 403)
            );
        }

        Assert.Equal("ok", (await site.GetAsync("api/health")).Text("status"));
    }

    [Fact]
    public async Task Behind_a_proxy_a_command_is_logged_with_its_user_and_address()
    {
        await using Site site = await Site.StartAsync(
            Site.Loopback with
            {
                Proxy = new("https://station.invalid"),
            },
            withUsers: true
        );
        site.Launch("a");

        await site.AskAsync(
            "POST",
            "api/devices/a/commands",
            Hold,
            Site.As("pilot"),
            ("Host", "station.invalid"),
            ("Origin", "https://station.invalid"),
            ("X-Forwarded-For", "192.0.2.1, 192.0.2.7")
        );

        var line = JsonElement.Parse(File.ReadAllLines(Path.Combine(site.Data, "audit.jsonl")).Single());
        Assert.Equal(("pilot", "192.0.2.7", "a: Hold"), (line.Text("user"), line.Text("address"), line.Text("action")));
        Assert.Equal("pilot", site.Station.Commands("a")[^1].By);
    }

    [Fact]
    public async Task A_user_from_the_command_line_signs_in_and_is_out_once_removed()
    {
        await using Site site = await Site.StartAsync(withUsers: true);
        string password = (
            await Commands.RunAsync("user", "add", "ann", "--right", "view", "--data", site.Data, "--json")
        ).Json.Text("password")!;

        Assert.False(
            (await site.PostAsync("api/session", new { user = "ann", password })).At("can_command").GetBoolean()
        );
        Assert.Equal(0, (await site.GetAsync("api/devices")).GetArrayLength());
        Assert.DoesNotContain(
            password,
            File.ReadAllText(Path.Combine(site.Data, "users.json")),
            StringComparison.Ordinal
        );

        (await Commands.RunAsync("user", "remove", "ann", "--data", site.Data)).Succeeded();
        (await site.AskAsync("GET", "api/devices")).Refused(401, "sign in");
    }

    [Fact]
    public async Task Wrong_passwords_are_soon_not_even_checked()
    {
        await using Site site = await Site.StartAsync();
        new Accounts(site.Data).Put(new("quick", Right.View, Rounds: 1, "salt", "hash"));
        List<int> statuses = [];

        // The count starts again each minute, and one may turn meanwhile.
        while (statuses.Count <= 2 * SignIns.MostFailuresInMinute)
        {
            statuses.Add((await site.AskAsync("GET", "api/devices", null, Site.As("quick", "wrong"))).Status);
        }

        Assert.All(statuses[..SignIns.MostFailuresInMinute], status => Assert.Equal(401, status));
        Assert.Contains(429, statuses);
    }

    [Fact]
    public async Task With_a_certificate_it_speaks_HTTPS_and_answers_to_the_name_in_it()
    {
        await using Site site = await Site.StartAsync(withUsers: true);
        var certificate = Certificate.Create(site.Scratch, "station");
        await site.ServeAsync(Site.Loopback with { Certificate = certificate.Context });
        using var handler = new SocketsHttpHandler();
        handler.SslOptions.CertificateChainPolicy = new()
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        handler.SslOptions.CertificateChainPolicy.CustomTrustStore.ImportFromPemFile(certificate.ChainFile);
        using var client = new HttpClient(handler)
        {
            BaseAddress = new(site.Url),
            DefaultRequestHeaders = { Host = "station.invalid" },
        };
        using var credentials = System.Net.Http.Json.JsonContent.Create(
            new { user = "pilot", password = Site.Password }
        );

        using HttpResponseMessage response = await client.PostAsync(
            new Uri("api/session", UriKind.Relative),
            credentials
        );

        Assert.StartsWith("https:", site.Url, StringComparison.Ordinal);
        Assert.Matches("secure; samesite=strict; httponly", response.Headers.GetValues("Set-Cookie").Single());
    }

    [Fact]
    public async Task No_name_leads_out_of_the_files_folder()
    {
        await using Site site = await Site.StartAsync();
        string outside = site.Scratch.Write("outside.csv", "kept");
        File.CreateSymbolicLink(Path.Combine(site.Data, "files", "link"), site.Scratch.Folder);

        foreach (
            string name in (string[])
                [
                    "../../outside.csv",
                    "..",
                    "../station.db",
                    outside,
                    @"..\..\outside.csv",
                    "link/outside.csv",
                    "link",
                    "*",
                    "a\0b",
                    "",
                ]
        )
        {
            string route = $"api/files?name={Uri.EscapeDataString(name)}";
            Assert.Equal(
                (name, 400, 400),
                (
                    name,
                    (await site.AskAsync("PUT", route, new byte[3])).Status,
                    (await site.AskAsync("DELETE", route)).Status
                )
            );
            Assert.Equal(400, (await site.AskAsync("POST", "api/watch", new { images = name })).Status);
            Assert.Matches(
                "a name is FILE|is a link|choose or upload",
                (await site.JobAsync("image", new { images = name })).Text("step")
            );
        }

        Assert.Equal("kept", File.ReadAllText(outside));
    }

    [Fact]
    public async Task A_body_past_its_limit_is_refused_before_it_is_sent()
    {
        await using Site site = await Site.StartAsync();
        foreach (
            (string method, string path, long bytes) in ((string, string, long)[])
                [("PUT", "api/files?name=big.nc", (1L << 30) + 1), ("POST", "api/regions", (8 << 20) + 1)]
        )
        {
            using var client = new HttpClient(
                new SocketsHttpHandler { Expect100ContinueTimeout = TimeSpan.FromMinutes(1) }
            );
            using var request = new HttpRequestMessage(new(method), $"{site.Url}/{path}")
            {
                Content = new StringContent("", null, "application/json"),
                Headers = { ExpectContinue = true },
            };
            request.Content.Headers.ContentLength = bytes;

            using HttpResponseMessage response = await client.SendAsync(request);

            Assert.Equal(HttpStatusCode.RequestEntityTooLarge, response.StatusCode);
        }

        Assert.Empty(Directory.GetFileSystemEntries(Path.Combine(site.Data, "files")));
    }
}
