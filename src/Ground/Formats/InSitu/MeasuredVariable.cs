using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Formats.NetCdf;
using ChlEdge.Text.Files;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.InSitu;

/// <summary>The variable of an in situ NetCDF file that is read, and how its numbers become values: (number - Dark) * Scale.</summary>
internal sealed record MeasuredVariable(Variable Variable, Quantity Quantity, double Scale = 1, double Dark = 0)
{
    /// <summary>The one place on the last axis that is wanted, as for a wavelength.</summary>
    private int? Band { get; init; }

    public static MeasuredVariable In(Dataset file, string? column, ICollection<string> notes)
    {
        (string? name, double? wavelength) = GridRequest.Split(column);
        if (
            name is null
            && file.Chlorophyll() is null or { Heading.ChlorophyllRank: 1 }
            && FromCounts(file, notes) is { } counted
        )
        {
            return counted;
        }

        Variable variable = name is not null
            ? file.Named(name)
            : Adjusted(
                file,
                file.Chlorophyll()
                    ?? throw new InputException(
                        $"{file.Path} has no chlorophyll. Name one of its variables with --column: {file.Names}."
                    ),
                notes
            );
        if (
            GridLayout.Of(file, variable) is { } image
            && variable.Shape[image.Slab.RowAxis] > 1
            && variable.Shape[image.Slab.ColumnAxis] > 1
        )
        {
            throw new InputException($"{file.Path} is an image, and measurements in the water are needed here.");
        }

        bool isChlorophyll =
            Dataset.ChlorophyllRank(variable) > 0 && !variable.Heading.Says("count", "counts", "volts", "v");
        double factor = isChlorophyll ? ChlorophyllUnits.Factor(variable.Units) : 1;
        if (factor != 1)
        {
            notes.Add($"{variable} is multiplied by {factor} to give mg/m3.");
        }

        return new(
            variable,
            isChlorophyll
                ? Quantity.Chlorophyll with
                {
                    Name = variable.Name,
                }
                : new(variable.Name, variable.Units, IsChlorophyll: false),
            factor
        )
        {
            Band = wavelength is { } wanted ? NearestBand(file, variable, wanted, notes) : null,
        };
    }

    /// <summary>Whether the file has something that would be read by default.</summary>
    public static bool ExistsIn(Dataset file) => file.Chlorophyll() is not null || FromCounts(file, []) is not null;

    public double[] Read() => Array.ConvertAll(Variable.Read(), number => (number - Dark) * Scale);

    /// <summary>The indices of the values that are wanted.</summary>
    public IEnumerable<int> Samples(int count) =>
        Enumerable.Range(0, count).Where(index => Band is null || index % Variable.Shape[^1] == Band);

    /// <summary>Argo's rule: use the adjusted values where there are any. For chlorophyll they correct dark level, quenching and gain.</summary>
    private static Variable Adjusted(Dataset file, Variable raw, ICollection<string> notes)
    {
        if (
            file.Find($"{raw.Name}_ADJUSTED") is not { IsNumeric: true } adjusted
            || adjusted.Read() is var values && values.All(double.IsNaN)
        )
        {
            return raw;
        }

        int unadjusted = raw.Read().Zip(values).Count(pair => !double.IsNaN(pair.First) && double.IsNaN(pair.Second));
        notes.Add(
            $"{adjusted} is read{(unadjusted > 0 ? $", which lacks {unadjusted} of the raw values" : "")}. --column {raw} gives the raw values."
        );
        return adjusted;
    }

    /// <summary>A Seaglider's file may hold only the fluorometer's counts, beside the factory's calibration.</summary>
    private static MeasuredVariable? FromCounts(Dataset file, ICollection<string> notes)
    {
        Variable? Ending(Func<Variable, bool> fits, params string[] endings) =>
            file.Variables.FirstOrDefault(variable =>
                variable.IsNumeric
                && fits(variable)
                && endings.Any(ending => variable.Heading.Key.EndsWith(ending, StringComparison.Ordinal))
            );
        double? Constant(params string[] endings) => Ending(variable => variable.Count == 1, endings)?.Read()[0];

        if (Ending(variable => variable.Count > 1, "chlsig", "fl1sig", "695sig", "sig695nm") is not { } counts)
        {
            return null;
        }

        if (
            (
                Constant("chlorophyllscalefactor", "sig695nmscalefactor"),
                Constant("chlorophylldarkcounts", "sig695nmdarkcounts")
            )
            is not
            (double scale and > 0, double dark and >= 0)
        )
        {
            notes.Add(
                $"{counts} holds a fluorometer's counts, and the file has no scale factor and dark count to turn them into mg/m3."
            );
            return new(counts, new(counts.Name, "counts", IsChlorophyll: false));
        }

        notes.Add($"chlorophyll is ({counts} - {dark}) x {scale}, by the file's own calibration.");
        return new(counts, Quantity.Chlorophyll with { Name = counts.Name }, scale, dark);
    }

    private static int NearestBand(Dataset file, Variable variable, double wavelength, ICollection<string> notes)
    {
        int bands = variable.Shape.Length > 1 ? variable.Shape[^1] : 0;
        Variable labels = file.Variables.FirstOrDefault(other =>
            other is { IsNumeric: true, Count: > 0, Shape: [.., int last] }
            && last == bands
            && other.Heading.Key.Contains("wavelen", StringComparison.Ordinal)
        )
            ?? throw new InputException(
                $"{file.Path}: {variable} has no axis of wavelengths to choose {wavelength} from."
            );
        (int index, double nearest) = labels
            .Read()
            .Index()
            .MinBy(label => double.IsNaN(label.Item) ? double.MaxValue : Math.Abs(label.Item - wavelength));
        notes.Add($"{variable} is read at {nearest:0.#} of {labels}.");
        return index % bands;
    }
}
