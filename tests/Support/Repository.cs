namespace ChlEdge.Tests.Support;

/// <summary>Paths in and beside the checkout.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string At(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    /// <summary>A real data file. Use it only under <see cref="SharedDataFactAttribute"/> or <see cref="SharedDataTheoryAttribute"/>.</summary>
    public static string Data(string relative) => At(Path.Combine("../shared/data", relative));

    /// <summary>Under CI the tests run regardless, and so fail without the data.</summary>
    public static string? SkipWithoutData =>
        Directory.Exists(Data(".")) || Environment.GetEnvironmentVariable("CI") == "true"
            ? null
            : "../shared/data is absent";

    private static string FindRoot()
    {
        string folder = AppContext.BaseDirectory;
        while (!File.Exists(Path.Combine(folder, "ChlEdge.sln")))
        {
            folder = Path.GetDirectoryName(folder)
                ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return folder;
    }
}

internal sealed class SharedDataFactAttribute : FactAttribute
{
    public SharedDataFactAttribute() => Skip = Repository.SkipWithoutData;
}

internal sealed class SharedDataTheoryAttribute : TheoryAttribute
{
    public SharedDataTheoryAttribute() => Skip = Repository.SkipWithoutData;
}
