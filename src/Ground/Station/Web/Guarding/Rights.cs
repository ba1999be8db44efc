using Microsoft.AspNetCore.Http;

namespace ChlEdge.Ground.Station.Web.Guarding;

/// <summary>What someone may do. Each includes those before it.</summary>
internal enum Right
{
    None,
    View,
    Command,
}

/// <summary>Who made a request.</summary>
internal sealed record Caller(string Name, Right Right, string Address)
{
    /// <summary>How minimal APIs give a handler its caller.</summary>
    public static ValueTask<Caller?> BindAsync(HttpContext context) =>
        ValueTask.FromResult(context.Features.Get<Caller>());
}

internal static class Rights
{
    /// <summary>Unless a route says otherwise, reading needs the right to view and anything else the right to command.</summary>
    public static Right NeededFor(string method, IEnumerable<object> metadata) =>
        metadata.OfType<Right>().DefaultIfEmpty(HttpMethods.IsGet(method) ? Right.View : Right.Command).Last();
}
