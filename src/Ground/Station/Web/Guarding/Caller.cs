using Microsoft.AspNetCore.Http;

namespace ChlEdge.Ground.Station.Web.Guarding;

/// <summary>Who made a request.</summary>
internal sealed record Caller(string Name, Right Right, string Address)
{
    /// <summary>How minimal APIs give a handler its caller.</summary>
    public static ValueTask<Caller?> BindAsync(HttpContext context) =>
        ValueTask.FromResult(context.Features.Get<Caller>());
}
