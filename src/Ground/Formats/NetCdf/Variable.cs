using System.Text;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.NetCdf;

/// <summary>An array in a NetCDF or HDF5 file.</summary>
/// <param name="path">Its name, after those of its groups.</param>
/// <param name="shape">The length of each axis.</param>
/// <param name="type">Its type. Strings of any length count as Char.</param>
/// <param name="attributes">Its attributes.</param>
internal abstract class Variable(string path, int[] shape, ClassicType type, Metadata attributes)
{
    /// <summary>The most values that are read at once.</summary>
    public const int MostValues = 100_000_000;

    public string Path => path;

    public string Name { get; } = path[(path.LastIndexOf('/') + 1)..];

    public int[] Shape => shape;

    public ClassicType Type => type;

    public Metadata Attributes => attributes;

    public string Units => attributes.Text("units", "unit");

    public string StandardName => attributes.Text("standard_name");

    public bool IsNumeric => type != ClassicType.Char;

    public double Count => shape.Aggregate(1.0, (count, length) => count * length);

    /// <summary>The name and units, for ranking as a table's columns are.</summary>
    public TableColumn Heading => field ??= new(0, Name, Units);

    /// <summary>The name of each axis. Plain HDF5 names none, and each is then empty.</summary>
    public abstract string[] Dimensions { get; }

    /// <summary>Whether each value is a whole string, and not one letter of a string that runs along the last axis.</summary>
    public virtual bool HoldsStrings => false;

    /// <summary>The stored values of a block, in this machine's byte order.</summary>
    public abstract byte[] ReadBytes(int[] start, int[] count);

    /// <summary>Every value in its units, NaN where there is none.</summary>
    public double[] Read() => CfPacking.Of(this).Unpack<double>(ReadAllBytes());

    /// <summary>A string for each value, or for each run of letters along the last axis.</summary>
    public virtual string[] ReadStrings() =>
        [
            .. ReadAllBytes()
                .Chunk(Math.Max(1, shape.LastOrDefault()))
                .Select(letters => Encoding.UTF8.GetString(letters).Trim('\0', ' ')),
        ];

    public byte[] ReadAllBytes() => ReadBytes(new int[shape.Length], shape);

    /// <summary>Which of this variable's axes is the given axis of another, or -1. Unnamed axes match by length.</summary>
    public int AxisOf(Variable other, int axis = 0, int except = -1)
    {
        for (int own = 0; own < shape.Length; own++)
        {
            if (
                own != except
                && shape[own] == other.Shape[axis]
                && (
                    Dimensions[own].Length == 0
                    || other.Dimensions[axis].Length == 0
                    || Dimensions[own] == other.Dimensions[axis]
                )
            )
            {
                return own;
            }
        }

        return -1;
    }

    public override string ToString() => CellText.Shortened(Name);

    protected int CheckedCount(int[] count) =>
        count.Aggregate(1.0, (total, length) => total * length) is <= MostValues and double values
            ? (int)values
            : throw new InvalidDataException(
                $"{this} claims {string.Join(" x ", count)} values, and at most {MostValues:N0} are read at once"
            );
}
