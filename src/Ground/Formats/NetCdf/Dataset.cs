using ChlEdge.Ground.Formats.Files;
using ChlEdge.Text.Files;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.NetCdf;

/// <summary>The variables of a NetCDF or HDF5 file, from all of its groups. They can be read while the file stays open.</summary>
internal sealed record Dataset(string Path, string Format, Metadata Attributes, IReadOnlyList<Variable> Variables)
{
    private static readonly string[] NorthUnits =
    [
        "degrees_north",
        "degree_north",
        "degrees_n",
        "degree_n",
        "degreesn",
        "degreen",
    ];
    private static readonly string[] EastUnits =
    [
        "degrees_east",
        "degree_east",
        "degrees_e",
        "degree_e",
        "degreese",
        "degreee",
    ];

    /// <summary>The variables that may be latitude (CF section 4.1), likeliest first.</summary>
    public IReadOnlyList<Variable> Latitudes =>
        field ??= Ranked(variable => Likelihood(variable, variable.Heading.LatitudeRank, "latitude", NorthUnits));

    public IReadOnlyList<Variable> Longitudes =>
        field ??= Ranked(variable => Likelihood(variable, variable.Heading.LongitudeRank, "longitude", EastUnits));

    /// <summary>The variables that count time since an epoch, likeliest first.</summary>
    public IReadOnlyList<Variable> Times =>
        field ??= Ranked(variable => variable.IsNumeric && CfTime.IsUnits(variable.Units) ? TimeRank(variable) : 0);

    /// <summary>The names, for a message. Scalars come last.</summary>
    public string Names =>
        string.Join(", ", Variables.OrderByDescending(variable => Math.Min(2, variable.Shape.Length)).Take(30))
        + (Variables.Count > 30 ? " and more" : "");

    public static Dataset Open(SourceFile file) =>
        file.Kind == FileKind.Hdf5 ? Hdf5Reader.Open(file) : ClassicReader.Open(file);

    /// <summary>How well a variable answers to chlorophyll. Zero is not at all.</summary>
    public static int ChlorophyllRank(Variable variable)
    {
        bool standard =
            variable.StandardName.Contains("chlorophyll", StringComparison.Ordinal)
            && !variable.StandardName.AsSpan().ContainsAny(' ', '(')
            && !variable.StandardName.Contains("chlorophyll_b", StringComparison.Ordinal)
            && !variable.Heading.IsAboutAValue;
        bool described =
            variable.Heading.ChlorophyllRank == 0
            && !variable.Heading.IsAboutAValue
            && variable.Heading.Says("mg", "ug")
            && new TableColumn(0, variable.Attributes.Text("long_name")).ChlorophyllRank > 1;
        if (!variable.IsNumeric || variable.Shape.Length == 0)
        {
            return 0;
        }

        return (2 * variable.Heading.ChlorophyllRank) + (standard || described ? 3 : 0);
    }

    public Variable? Find(string name) =>
        Variables.FirstOrDefault(variable => variable.Name == name || variable.Path == name.TrimStart('/'))
        ?? Variables.FirstOrDefault(variable => variable.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The numbers that a user named. Any name for chlorophyll finds chlorophyll, so that one name serves a mix of products.</summary>
    public Variable Named(string name)
    {
        if (
            (Find(name) ?? (new TableColumn(0, name).ChlorophyllRank == 3 ? Chlorophyll() : null)) is
            { IsNumeric: true } variable
        )
        {
            return variable;
        }

        throw new InputException($"{Path} has no variable of numbers named {name}. It has {Names}.");
    }

    public Variable? Chlorophyll() => Ranked(ChlorophyllRank).FirstOrDefault();

    public Variable[] Ranked(Func<Variable, int> rank) =>
        [
            .. Variables
                .Select(variable => (Variable: variable, Rank: rank(variable)))
                .Where(pair => pair.Rank > 0)
                .OrderByDescending(pair => pair.Rank)
                .Select(pair => pair.Variable),
        ];

    private static int Likelihood(Variable variable, int nameRank, string standardName, string[] units)
    {
        if (!variable.IsNumeric)
        {
            return 0;
        }

        return (nameRank == 2 ? 4 : 0)
            + (variable.StandardName == standardName ? 2 : 0)
            + (units.Contains(variable.Units, StringComparer.OrdinalIgnoreCase) ? 1 : 0)
            + (variable.Heading.Key.StartsWith("nav", StringComparison.Ordinal) ? nameRank : 0);
    }

    private static int TimeRank(Variable variable) =>
        1 + (variable.Heading.Key is "time" or "juld" ? 2 : 0) + (variable.StandardName == "time" ? 1 : 0);
}
