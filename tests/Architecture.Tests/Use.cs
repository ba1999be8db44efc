using Mono.Cecil;

namespace ChlEdge.Architecture.Tests;

/// <summary>One type's use of another, as the compiler emitted it. Both are full names of outermost types.</summary>
internal sealed record Use(string User, string Used)
{
    private static readonly string[] Assemblies =
    [
        "ChlEdge.Numerics.Lite",
        "ChlEdge.Text",
        "ChlEdge.Storage",
        "ChlEdge.Link",
        "chledge-device",
        "chledge",
    ];

    public static IReadOnlyList<Use> InProduct { get; } = [.. Assemblies.SelectMany(In).Distinct()];

    public bool IsBy(string folder) => User.StartsWith($"ChlEdge.{folder}.", StringComparison.Ordinal);

    public bool IsOf(string folder) => Used.StartsWith($"ChlEdge.{folder}.", StringComparison.Ordinal);

    public override string ToString() => $"{User} uses {Used}";

    private static List<Use> In(string assembly)
    {
        using var module = ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, $"{assembly}.dll"));
        return
        [
            .. from type in module.GetTypes()
            from mentioned in Mentioned(type).SelectMany(WithArguments)
            select new Use(Outermost(type), Outermost(mentioned)),
        ];
    }

    private static IEnumerable<TypeReference?> Mentioned(TypeDefinition type) =>
        [
            type.BaseType,
            .. type.Interfaces.Select(implemented => implemented.InterfaceType),
            .. type.Fields.Select(field => field.FieldType),
            .. type.Methods.SelectMany(InSignature),
            .. type
                .Methods.Where(method => method.HasBody)
                .SelectMany(method => method.Body.Instructions)
                .SelectMany(instruction => InOperand(instruction.Operand)),
        ];

    private static IEnumerable<TypeReference> InSignature(MethodReference method) =>
        [method.ReturnType, .. method.Parameters.Select(parameter => parameter.ParameterType)];

    private static IEnumerable<TypeReference> InOperand(object? operand) =>
        operand switch
        {
            TypeReference type => [type],
            GenericInstanceMethod method => [method.DeclaringType, .. method.GenericArguments],
            MemberReference member => [member.DeclaringType],
            _ => [],
        };

    private static IEnumerable<TypeReference> WithArguments(TypeReference? type) =>
        type switch
        {
            null or GenericParameter => [],
            GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(WithArguments)],
            TypeSpecification wrapped => WithArguments(wrapped.ElementType),
            _ => [type],
        };

    private static string Outermost(TypeReference type) =>
        type.DeclaringType is { } outer ? Outermost(outer) : type.FullName;
}
