using ChlEdge.Ground.Station.Web.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ChlEdge.Ground.Station.Web.Guarding;

internal sealed record Credentials(string User, string Password);

/// <summary>Who the caller is, and what they may do.</summary>
internal sealed record Session(string? User, bool CanView, bool CanCommand, bool HasSignIn);

internal static class SessionRoutes
{
    public static void Map(RouteGroupBuilder api, SignIns signIns, AuditLog audit)
    {
        Session Of(Caller caller) =>
            new(
                caller.Right == Right.None ? null : caller.Name,
                caller.Right >= Right.View,
                caller.Right >= Right.Command,
                signIns.IsRequired
            );

        api.MapGet("/session", Of).WithMetadata(Right.None).WithSummary("Who the caller is.");
        api.MapPost("/session", (HttpContext context, Caller stranger, Credentials credentials) =>
            {
                Caller caller = signIns.SignIn(context, credentials.User, credentials.Password, stranger.Address);
                audit.Record(caller, "Signed in");
                return Of(caller);
            })
            .WithMetadata(Right.None)
            .WithSummary("Signs in, and sets a cookie.");
        api.MapDelete("/session", (HttpContext context) =>
            {
                signIns.SignOut(context);
                return TypedResults.NoContent();
            })
            .WithMetadata(Right.None)
            .WithSummary("Signs out.");
        api.MapGet("/audit", (int limit = 200) => audit.Latest(RequestBounds.Check("limit", limit, 1, 2000)))
            .WithSummary("Who did what, the latest first.");
    }
}
