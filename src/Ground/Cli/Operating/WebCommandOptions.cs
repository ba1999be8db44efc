using System.CommandLine;
using System.Net;
using System.Net.Security;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Erddap;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Link.Delivery;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Cli.Operating;

/// <summary>The options of chledge station that concern its page, its webhook and its watch for images.</summary>
internal sealed class WebCommandOptions
{
    private const string Watched = "watched";

    private readonly Option<Uri?> _proxy = Options.Parsed<Uri?>(
        "--proxy",
        "The https address at which a reverse proxy offers the page.",
        "url",
        text =>
            Url.ParseWeb(text) is { Scheme: "https" } address
                ? address
                : throw new InputException("a proxy's address is like https://station.example.org.")
    );

    private readonly Option<string> _webhook = new("--webhook")
    {
        Description = "Where to post each alert: an address, or a file that holds one.",
        HelpName = "url|file",
    };
    private readonly Option<string> _folder = new("--watch")
    {
        Description = "A folder of images. A new one refreshes the forecast, and the update is sent.",
        HelpName = "folder",
    };
    private readonly Option<string> _erddap = new("--watch-erddap")
    {
        Description = "Likewise an ERDDAP data set: a preset of 'chledge download', or its griddap address.",
        HelpName = "preset|url",
    };
    private readonly Option<Box?> _box = Options.Parsed<Box?>(
        "--box",
        "The area to download from that data set.",
        "W,S,E,N",
        text => Box.Parse(text)
    );
    private readonly Option<double> _days = Options.Number(
        "--watch-days",
        "How long each refreshed pack is for.",
        1.0,
        366,
        28
    );
    private readonly Option<double?> _minutes = Options.Number(
        "--watch-minutes",
        "The time between looks. By default 0.5 for a folder, and 180 for ERDDAP.",
        0.001,
        10_080
    );

    public WebCommandOptions(Command command) =>
        Array.ForEach<Option>([_proxy, _webhook, _folder, _erddap, _box, _days, _minutes], command.Add);

    /// <summary>On loopback the page is plain HTTP, even if the broker has a certificate.</summary>
    public WebOptions Read(ParseResult parsed, IPEndPoint endPoint, SslStreamCertificateContext? certificate)
    {
        var options = new WebOptions(endPoint)
        {
            Certificate = IPAddress.IsLoopback(endPoint.Address) ? null : certificate,
            Proxy = parsed.GetValue(_proxy),
            Webhook = parsed.GetValue(_webhook) is { } given ? Webhook(given) : null,
            WatchEvery = TimeSpan.FromMinutes(
                parsed.GetValue(_minutes) ?? (parsed.GetValue(_erddap) is null ? 0.5 : 180)
            ),
        };
        return (parsed.GetValue(_folder), parsed.GetValue(_erddap), parsed.GetValue(_box)) switch
        {
            (null, null, null) => options,
            ({ } folder, null, null) => Directory.Exists(folder)
                ? options with
                {
                    Watch = new(Watched, parsed.GetValue(_days)),
                    WatchedFolder = folder,
                }
                : throw new InputException($"--watch: {folder} is not a folder."),
            (null, { } set, { } box) when Source(set) is var source => options with
            {
                Watch = new(source.Dataset, parsed.GetValue(_days)),
                Erddap = (source, box),
            },
            _ => throw new InputException("give either --watch, or --watch-erddap with --box."),
        };
    }

    /// <summary>The text is not repeated, since it may hold a secret.</summary>
    private static Uri Webhook(string text) =>
        Url.ParseWeb(File.Exists(text) ? SecretFile.Read(text) : text)
        ?? throw new InputException(
            "--webhook takes an http or https address with no user in it, or a file that holds one."
        );

    private static ErddapSource Source(string text) =>
        Url.ParseWeb(text)?.AbsolutePath.Split('/') switch
        {
            null => ErddapSource.Preset(text),
            [.., "griddap", string page] => new(
                ErddapSource.ParseServer(text),
                ErddapSource.CheckName(page.Split('.')[0])
            ),
            _ => throw new InputException(
                "--watch-erddap takes a data set's address, such as https://example.org/erddap/griddap/chla8day."
            ),
        };
}
