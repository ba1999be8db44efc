using Microsoft.AspNetCore.Http;

namespace ChlEdge.Ground.Station.Web.Guarding;

/// <summary>What someone may do. Each includes those before it.</summary>
internal enum Right
{
    None,
    View,
    Command,
}

internal static class Rights
{
    /// <summary>
    /// Unless a route says otherwise, reading needs the right to view and anything else the right to command.
    /// </summary>
    public static Right NeededFor(string method, IEnumerable<object> metadata) =>
        metadata.OfType<Right>().DefaultIfEmpty(HttpMethods.IsGet(method) ? Right.View : Right.Command).Last();
}
