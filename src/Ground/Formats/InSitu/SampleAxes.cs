using ChlEdge.Ground.Formats.NetCdf;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.InSitu;

/// <summary>Lines up other variables with each value of one, in any of the layouts of CF's discrete sampling geometries (chapter 9).</summary>
internal sealed class SampleAxes(Dataset file, Variable data)
{
    private const int MostSamples = 20_000_000;

    public int Count { get; } =
        data.Count <= MostSamples
            ? (int)data.Count
            : throw new InvalidDataException(
                $"{data} claims {data.Count:N0} values, and at most {MostSamples:N0} are read"
            );

    /// <summary>The first that lines up, preferring those that the variable names as its coordinates.</summary>
    public Variable? First(IEnumerable<Variable> candidates)
    {
        string[] named = data.Attributes.Text("coordinates").Split([' ', ',']);
        return candidates
            .OrderByDescending(other => (other.Count > 1 || Count == 1, named.Contains(other.Name)))
            .FirstOrDefault(other => Mapping(other, other.Shape.Length) is not null);
    }

    /// <summary>A value of another variable for each sample. NaN throughout if there is none.</summary>
    public double[] Along(Variable? other) => Spread(other, other?.Read() ?? [], other?.Shape.Length ?? 0);

    /// <summary>Seconds since 1970 for each sample, from counts or from text. Null if the file has no times for it.</summary>
    public double[]? Seconds(TableStyle style)
    {
        if (First(file.Times) is { } counted)
        {
            return Array.ConvertAll(Along(counted), new CfTime(file.Path, counted).UnixSeconds);
        }

        int Rank(Variable text) => text.Shape.Length - (text.HoldsStrings ? 0 : 1);
        Variable? written = file.Ranked(other =>
                other.IsNumeric || other.Heading.TimeRank < 2 || Rank(other) < 0 ? 0 : 1
            )
            .FirstOrDefault(other => Mapping(other, Rank(other)) is not null);
        if (written is null)
        {
            return null;
        }

        TableColumn column = new(0, "time");
        Row[] rows = [.. written.ReadStrings().Select((text, index) => new Row(index + 1, [text]))];
        var times = new TimeColumns(new(file.Path, [column], rows), rows, style, []);
        return Spread(
            written,
            [
                .. rows.Select(row =>
                    times.Read(row, out DateTimeOffset time) is null
                        ? (time - DateTimeOffset.UnixEpoch).TotalSeconds
                        : double.NaN
                ),
            ],
            Rank(written)
        );
    }

    /// <summary>Which samples a variable's quality flags call bad: those with QARTOD's and Argo's 4, unless the flags name their own codes.</summary>
    public bool[] Bad(Variable? subject, string? otherName = null)
    {
        string[] names = subject is null
            ? []
            :
            [
                $"{subject.Name}_qc",
                otherName ?? "",
                .. subject.Attributes.Text("ancillary_variables").Split([' ', ',']),
            ];
        if (
            names
                .Select(file.Find)
                .FirstOrDefault(flags =>
                    flags is { Heading.IsFlag: true, HoldsStrings: false }
                    && Mapping(flags, flags.Shape.Length) is not null
                )
            is not { } flags
        )
        {
            return new bool[Count];
        }

        double[] own =
        [
            .. flags
                .Attributes.Numbers("flag_values")
                .Zip(
                    flags
                        .Attributes.Text("flag_meanings")
                        .ToLowerInvariant()
                        .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                )
                .Where(flag => flag.Second is "bad" or "bad_data" or "fail" or "failed" or "qc_bad")
                .Select(flag => flag.First),
        ];
        double[] codes = flags.IsNumeric
            ? Along(flags)
            : Spread(
                flags,
                Array.ConvertAll(flags.ReadAllBytes(), letter => (double)(letter - '0')),
                flags.Shape.Length
            );
        return Array.ConvertAll(codes, code => own.Length > 0 ? own.Contains(code) : code == 4);
    }

    private double[] Spread(Variable? other, double[] values, int rank) =>
        other is not null && Mapping(other, rank) is { } indexOf
            ?
            [
                .. Enumerable
                    .Range(0, Count)
                    .Select(indexOf)
                    .Select(index => (uint)index < values.Length ? values[index] : double.NaN),
            ]
            : [.. Enumerable.Repeat(double.NaN, Count)];

    /// <summary>From the index of a sample to an index in the first axes of another variable. Null if they do not line up.</summary>
    private Func<int, int>? Mapping(Variable other, int rank)
    {
        int[] varying = [.. Enumerable.Range(0, rank).Where(axis => other.Shape[axis] != 1)];
        List<(int Stride, int Length)> steps = [];
        for (int i = 0, own = -1; i < varying.Length; i++)
        {
            own = data.AxisOf(other, varying[i], except: own);
            if (own < 0)
            {
                return varying.Length == 1 ? Ragged(other.Dimensions[varying[0]], depth: 2) : null;
            }

            steps.Add((data.Shape.Skip(own + 1).Aggregate(1, (stride, length) => stride * length), data.Shape[own]));
        }

        return sample =>
            steps.Aggregate(0, (index, step) => (index * step.Length) + (sample / step.Stride % step.Length));
    }

    /// <summary>Ragged arrays say which instance, such as a profile or a station, each sample belongs to: by counts, or by an index.</summary>
    private Func<int, int>? Ragged(string instances, int depth)
    {
        if (
            data.Dimensions is [string samples]
            && file.Variables.FirstOrDefault(counts =>
                counts.Attributes.Text("sample_dimension") == samples
                && counts is { IsNumeric: true, Dimensions: [string own] }
                && own == instances
            )
                is { } sizes
        )
        {
            int[] owners =
            [
                .. sizes
                    .Read()
                    .SelectMany(
                        (size, instance) => Enumerable.Repeat(instance, size > 0 ? (int)Math.Min(size, Count) : 0)
                    )
                    .Take(Count),
            ];
            return sample => sample < owners.Length ? owners[sample] : -1;
        }

        Variable? index =
            depth == 0
                ? null
                : file.Variables.FirstOrDefault(other =>
                    other.Attributes.Text("instance_dimension") == instances
                    && other is { IsNumeric: true, Shape.Length: 1 }
                );
        if (
            index is null
            || (data.AxisOf(index) >= 0 ? Mapping(index, 1) : Ragged(index.Dimensions[0], depth - 1)) is not { } placeOf
        )
        {
            return null;
        }

        double[] owner = index.Read();
        return sample =>
            placeOf(sample) is var place && (uint)place < owner.Length && owner[place] >= 0 ? (int)owner[place] : -1;
    }
}
