using System.Text.Json.Nodes;

namespace ChlEdge.Compatibility.Tests;

/// <summary>Lists an OpenAPI description by route. Its schemas are named after classes, which may be renamed.</summary>
internal sealed class OpenApiReader(JsonNode document, Surface surface)
{
    public void AddRoutes()
    {
        foreach ((string path, JsonNode? methods) in Members(document["paths"]))
        {
            foreach ((string method, JsonNode? operation) in Members(methods))
            {
                AddOperation($"{method.ToUpperInvariant()} {path}", operation!);
            }
        }
    }

    private static JsonObject Members(JsonNode? node) => node as JsonObject ?? [];

    private static JsonNode[] Items(JsonNode? node) =>
        node switch
        {
            null => [],
            JsonArray array => [.. array.OfType<JsonNode>()],
            _ => [node],
        };

    private static string Listed(IEnumerable<JsonNode?> names) =>
        $"[{string.Join(' ', names.Select(name => $"{name}").Order())}]";

    private void AddOperation(string route, JsonNode operation)
    {
        JsonNode[] parameters = Items(operation["parameters"]);
        IEnumerable<JsonNode> required = parameters.Where(parameter => (bool?)parameter["required"] == true);
        surface.Add($"{route}: requires {Listed(required.Select(parameter => parameter["name"]))}");
        foreach (JsonNode parameter in parameters)
        {
            AddSchema($"{route} {parameter["in"]} {parameter["name"]}", parameter["schema"], isInput: true);
        }

        foreach ((string type, JsonNode? content) in Members(operation["requestBody"]?["content"]))
        {
            AddSchema($"{route} takes {Short(type)} $", content!["schema"], isInput: true);
        }

        foreach ((string status, JsonNode? response) in Members(operation["responses"]))
        {
            surface.Add($"{route} {status}");
            foreach ((string type, JsonNode? content) in Members(response!["content"]))
            {
                AddSchema($"{route} {status} {Short(type)} $", content!["schema"], isInput: false);
            }
        }

        static string Short(string type) => type.Replace("application/", "");
    }

    private void AddSchema(string path, JsonNode? node, bool isInput)
    {
        JsonObject schema = Members(node);
        if (schema["$ref"] is { } reference)
        {
            JsonNode target = $"{reference}".Split('/')[1..].Aggregate(document, (parent, name) => parent[name]!);
            AddSchema(path, target, isInput);
            return;
        }

        JsonNode[] alternatives = [.. Items(schema["oneOf"]), .. Items(schema["anyOf"]), .. Items(schema["allOf"])];
        Array.ForEach(alternatives, alternative => AddSchema(path, alternative, isInput));
        if (alternatives.Length == 0 && schema["type"] is null && schema["enum"] is null)
        {
            surface.Add($"{path}: untyped");
        }

        // An answer may stop being null, but a request must still be able to be.
        foreach (JsonNode type in Items(schema["type"]).Where(type => isInput || $"{type}" != "null"))
        {
            surface.Add($"{path}: {type}");
        }

        Array.ForEach(Items(schema["enum"]), value => surface.Add($"{path} = {value}"));
        if (isInput && schema["properties"] is not null)
        {
            surface.Add($"{path}: requires {Listed(Items(schema["required"]))}");
        }

        foreach ((string name, JsonNode? property) in Members(schema["properties"]))
        {
            AddSchema($"{path}.{name}", property, isInput);
        }

        if (schema["items"] is { } items)
        {
            AddSchema($"{path}[]", items, isInput);
        }
    }
}
