using System.Text.Json;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Station.Web.Http;

/// <summary>Turns every failure into one line of RFC 9457 problem details.</summary>
internal static class Refusal
{
    public static async Task CatchAsync(HttpContext context, RequestDelegate next, ILogger log)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400 and int status })
            {
                await WriteAsync(
                    context,
                    status,
                    status == StatusCodes.Status415UnsupportedMediaType
                        ? "the body must be application/json."
                        : "there is no such route. /api/openapi.json lists them."
                );
            }
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            (int status, string detail) = error switch
            {
                RefusalException refusal => (refusal.Status, error.Message),
                StaleLimitsException => (StatusCodes.Status409Conflict, error.Message),
                InputException => (StatusCodes.Status400BadRequest, error.Message),
                BadHttpRequestException { InnerException: JsonException json } => (
                    StatusCodes.Status400BadRequest,
                    $"the JSON is not what this route takes, at {json.Path}. /api/openapi.json describes it."
                ),
                BadHttpRequestException bad => (bad.StatusCode, error.Message),
                JobException or IOException or UnauthorizedAccessException => (
                    StatusCodes.Status503ServiceUnavailable,
                    error.Message
                ),
                _ => (StatusCodes.Status500InternalServerError, $"a fault in ChlEdge: {error.Message}"),
            };
            if (status >= StatusCodes.Status500InternalServerError)
            {
                log.Warn($"{context.Request.Method} {context.Request.Path}: {detail}");
            }

            await WriteAsync(context, status, detail);
        }
    }

    private static Task WriteAsync(HttpContext context, int status, string detail)
    {
        context.Response.StatusCode = status;
        var problem = new ProblemDetails
        {
            Status = status,
            Title = ReasonPhrases.GetReasonPhrase(status),
            Detail = detail,
        };
        return context.Response.WriteAsJsonAsync(problem, ApiJson.Options, "application/problem+json");
    }
}
