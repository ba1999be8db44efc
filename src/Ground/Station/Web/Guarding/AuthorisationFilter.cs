using System.Net;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Link.Delivery;
using Microsoft.AspNetCore.Http;

namespace ChlEdge.Ground.Station.Web.Guarding;

/// <summary>
/// What every request passes: it must come from the station's own page or from no page, and from someone with the
/// right.
/// </summary>
internal sealed class AuthorisationFilter(WebOptions options, SignIns signIns)
{
    private const string Policy =
        "default-src 'self'; base-uri 'none'; object-src 'none'; form-action 'self'; frame-ancestors 'none'";

    private static readonly string[] ProxyHeaders = ["Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-IP"];

    public Task CheckSiteAsync(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers["Cross-Origin-Opener-Policy"] = "same-origin";
        headers["Referrer-Policy"] = "same-origin";
        return Objection(context.Request) is { } objection
            ? throw new RefusalException(StatusCodes.Status403Forbidden, objection)
            : next(context);
    }

    public Task CheckRightAsync(HttpContext context, RequestDelegate next)
    {
        Caller caller = signIns.Identify(context, AddressOf(context));
        context.Features.Set(caller);
        if (
            context.GetEndpoint() is { } route
            && caller.Right < Rights.NeededFor(context.Request.Method, route.Metadata)
        )
        {
            // There is no Basic challenge, since a browser would then keep the password and send it unasked.
            throw caller.Right == Right.None
                ? new RefusalException(
                    StatusCodes.Status401Unauthorized,
                    "sign in first, or give a name and password by HTTP Basic."
                )
                : new RefusalException(StatusCodes.Status403Forbidden, $"{caller.Name} may view, but not command.");
        }

        return next(context);
    }

    private string? Objection(HttpRequest request)
    {
        // A site that points its own name at this machine is of the same origin to the browser, so only the name gives
        // it away.
        if (!IsOwnName(request.Host.Host.Trim('[', ']')))
        {
            return "the station does not answer to that host name. It answers to localhost, "
                + "the names in its certificate, and the address given with --proxy.";
        }

        if (!signIns.IsRequired && ProxyHeaders.Any(request.Headers.ContainsKey))
        {
            return "this came through a proxy, which would open the station to all. "
                + "Add a user, and declare the proxy with --proxy.";
        }

        // Another site may link to the page, and do nothing else.
        bool isLink = request is { Method: "GET", Path.Value: "/" } && request.Headers["Sec-Fetch-Dest"] == "document";
        bool isForeign =
            request.Headers["Sec-Fetch-Site"].ToString() is not ("" or "same-origin" or "none")
            || !IsOwnOrigin(request);
        return isForeign && !isLink ? "other web sites may not use the station." : null;
    }

    private bool IsOwnName(string host) =>
        BrokerAddress.IsLoopback(host.ToLowerInvariant())
        || host.Equals(options.Proxy?.IdnHost, StringComparison.OrdinalIgnoreCase)
        || (
            Uri.CheckHostName(host) != UriHostNameType.Unknown
            && options.Certificate?.TargetCertificate.MatchesHostname(host) == true
        );

    private bool IsOwnOrigin(HttpRequest request) =>
        request.Headers.Origin.ToString() is var origin
        && (
            origin.Length == 0
            || origin.Equals($"{request.Scheme}://{request.Host}", StringComparison.OrdinalIgnoreCase)
            || origin.Equals(options.Proxy?.GetLeftPart(UriPartial.Authority), StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>A declared proxy adds the address that it saw to the end of the list. The rest is hearsay.</summary>
    private string AddressOf(HttpContext context) =>
        options.Proxy is not null
        && IPAddress.TryParse(
            context.Request.Headers["X-Forwarded-For"].ToString().Split(',')[^1].Trim(),
            out IPAddress? forwarded
        )
            ? forwarded.ToString()
            : context.Connection.RemoteIpAddress?.ToString() ?? "";
}
