using System.Text.Json.Nodes;
using ChlEdge.Ground.Station.Web.Guarding;
using ChlEdge.Ground.Station.Web.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace ChlEdge.Ground.Station.Web;

/// <summary>What the OpenAPI document says beyond the routes and records that it is made from.</summary>
internal static class ApiDescription
{
    private const string Scheme = "account";

    public static void Configure(OpenApiOptions options) =>
        options
            .AddDocumentTransformer(
                (document, _, _) =>
                {
                    document.Info = new()
                    {
                        Title = "ChlEdge station",
                        Version = "1",
                        Description =
                            "Times are UTC, and chlorophyll is in mg/m3. "
                            + "A failure is RFC 9457 problem details, with its cause in 'detail'.",
                    };
                    document.Servers = [];
                    document.AddComponent<IOpenApiSecurityScheme>(
                        Scheme,
                        new OpenApiSecurityScheme
                        {
                            Type = SecuritySchemeType.Http,
                            Scheme = "basic",
                            Description = "Needed once the station has accounts.",
                        }
                    );
                    return Task.CompletedTask;
                }
            )
            .AddOperationTransformer(
                (operation, context, _) =>
                {
                    if (
                        Rights.NeededFor(
                            context.Description.HttpMethod!,
                            context.Description.ActionDescriptor.EndpointMetadata
                        )
                        is not Right.None
                            and var right
                    )
                    {
                        operation.Description = $"Needs the right to {right.ToString().ToLowerInvariant()}.";
                        operation.Security = [new() { [new(Scheme, context.Document)] = [] }];
                    }

                    return Task.CompletedTask;
                }
            )
            .AddSchemaTransformer(
                (schema, context, _) =>
                {
                    DescribeConverted(schema, context.JsonTypeInfo.Type);
                    return Task.CompletedTask;
                }
            );

    /// <summary>A type with a converter of its own would otherwise be described as anything at all.</summary>
    private static void DescribeConverted(OpenApiSchema schema, Type declared)
    {
        Type type = Nullable.GetUnderlyingType(declared) ?? declared;
        if (type == typeof(DateTimeOffset) || type.IsEnum)
        {
            schema.Type = type == declared ? JsonSchemaType.String : JsonSchemaType.String | JsonSchemaType.Null;
        }

        if (type.IsEnum)
        {
            IEnumerable<JsonNode> names = Enum.GetValues(type)
                .Cast<object>()
                .Select(member => JsonValue.Create(StrictEnumConverter.NameOf(member)));
            schema.Enum = type == declared ? [.. names] : [.. names, null!];
        }
    }
}
