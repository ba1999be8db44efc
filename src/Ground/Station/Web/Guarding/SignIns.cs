using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using ChlEdge.Ground.Station.Web.Http;
using Microsoft.AspNetCore.Http;

namespace ChlEdge.Ground.Station.Web.Guarding;

/// <summary>
/// Who is signed in: a browser by its cookie, and a script by HTTP Basic. A session ends with the station, after a
/// week, or as soon as its account is changed.
/// </summary>
internal sealed class SignIns(Accounts accounts, bool isExposed)
{
    public const int MostFailuresInMinute = 10;

    private const string Basic = "Basic ";

    private static readonly TimeSpan Lifetime = TimeSpan.FromDays(7);

    // Sessions are keyed by a hash of their secret, so that the time of a look-up says nothing of it.
    private readonly ConcurrentDictionary<string, (Account Account, DateTime Expires)> _sessions = [];
    private readonly ConcurrentDictionary<string, int> _failures = [];
    private long _minute;

    /// <summary>On loopback a station with no accounts is open to whoever is at the machine.</summary>
    public bool IsRequired => isExposed || accounts.All.Count > 0;

    public Caller Identify(HttpContext context, string address)
    {
        if (!IsRequired)
        {
            return new("local", Right.Command, address);
        }

        string header = context.Request.Headers.Authorization.ToString();
        Account? account = header.StartsWith(Basic, StringComparison.OrdinalIgnoreCase)
            ? Known(header) ?? Remember(header, CheckBasic(header[Basic.Length..], address))
            : Known(context.Request.Cookies[CookieName(context)]);
        return new(account?.Name ?? "", account?.Right ?? Right.None, address);
    }

    public Caller SignIn(HttpContext context, string name, string password, string address)
    {
        string token = RandomNumberGenerator.GetHexString(64);
        Account account = Remember(token, Check(name, password, address));
        var cookie = new CookieOptions
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Strict,
            MaxAge = Lifetime,
        };
        cookie.Secure =
            context.Request.IsHttps
            || context.Request.Headers.Origin.ToString().StartsWith("https:", StringComparison.Ordinal);
        context.Response.Cookies.Append(CookieName(context), token, cookie);
        return new(account.Name, account.Right, address);
    }

    public void SignOut(HttpContext context)
    {
        _sessions.TryRemove(Digest(context.Request.Cookies[CookieName(context)] ?? ""), out _);
        context.Response.Cookies.Delete(CookieName(context));
    }

    /// <summary>Browsers share cookies between ports, and one machine may run two stations.</summary>
    private static string CookieName(HttpContext context) => $"chledge-{context.Connection.LocalPort}";

    private static string Digest(string secret) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    private Account? Known(string? secret) =>
        secret is not null
        && _sessions.TryGetValue(Digest(secret), out (Account Account, DateTime Expires) session)
        && session.Expires > DateTime.UtcNow
        && accounts.All.Contains(session.Account)
            ? session.Account
            : null;

    private Account Remember(string secret, Account account)
    {
        _sessions
            .Where(session => session.Value.Expires <= DateTime.UtcNow)
            .ToList()
            .ForEach(session => _sessions.TryRemove(session));
        _sessions[Digest(secret)] = (account, DateTime.UtcNow + Lifetime);
        return account;
    }

    private Account CheckBasic(string encoded, string address)
    {
        byte[] bytes = new byte[encoded.Length];
        return
            Convert.TryFromBase64String(encoded, bytes, out int length)
            && Encoding.UTF8.GetString(bytes, 0, length).Split(':', 2) is [string name, string password]
            ? Check(name, password, address)
            : throw new RefusalException(
                StatusCodes.Status401Unauthorized,
                "the Authorization header is not a name and password in HTTP Basic."
            );
    }

    private Account Check(string name, string password, string address)
    {
        long minute = Environment.TickCount64 / 60_000;
        if (Interlocked.Exchange(ref _minute, minute) != minute)
        {
            _failures.Clear();
        }

        // An attempt is counted before it is checked, so that many at once gain nothing.
        if (_failures.AddOrUpdate(address, 1, (_, count) => count + 1) > MostFailuresInMinute)
        {
            throw new RefusalException(
                StatusCodes.Status429TooManyRequests,
                "Too many wrong passwords. Wait a minute."
            );
        }

        Account account = accounts.Find(name) ?? Account.Nobody;
        if (password.Length > Account.LongestPassword || !account.Accepts(password))
        {
            throw new RefusalException(StatusCodes.Status401Unauthorized, "The name or the password is wrong.");
        }

        _failures.AddOrUpdate(address, 0, (_, count) => count - 1);
        return account;
    }
}
