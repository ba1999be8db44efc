using ChlEdge.Ground.Formats.NetCdf;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>Which pixels of a swath its quality flags rule out.</summary>
internal static class SwathFlags
{
    /// <summary>The flags that keep a pixel out of NASA's Level-3 ocean colour.</summary>
    private static readonly string[] LevelThree =
        "ATMFAIL LAND HIGLINT HILT HISATZEN STRAYLIGHT CLDICE COCCOLITH HISOLZEN LOWLW CHLFAIL NAVWARN MAXAERITER CHLWARN ATMWARN NAVFAIL".Split(
            ' '
        );

    /// <summary>The bits of l2_flags from the lowest, for a file that does not name them.</summary>
    private static readonly string[] NasaBits = (
        "ATMFAIL LAND PRODWARN HIGLINT HILT HISATZEN COASTZ SPARE STRAYLIGHT CLDICE COCCOLITH TURBIDW HISOLZEN SPARE LOWLW CHLFAIL "
        + "NAVWARN ABSAER SPARE MAXAERITER MODGLINT CHLWARN ATMWARN SPARE SEAICE NAVFAIL FILTER SPARE BOWTIEDEL HIPOL PRODFAIL SPARE"
    ).Split(' ');

    public static bool[] Read(GridLayout layout, Run lines, GridRequest request)
    {
        int[] shape = layout.Lat!.Shape;
        Variable? Beside(string name) =>
            layout.File.Find(name) is { IsNumeric: true } array && array.Shape.SequenceEqual(shape) ? array : null;
        double[] Stored(Variable array) =>
            new CfPacking(array.Type).Unpack<double>(array.ReadBytes([lines.First, 0], [lines.Count, shape[1]]));

        // Temperature has a grade of its own, from 0 (best) to 4, and is good under glint and at night.
        if (request.Source.Flags is null && Beside($"qual_{layout.Slab.Data.Name}") is { } grades)
        {
            request.Notes.Add($"pixels with {grades} above 1 are left out.");
            return Array.ConvertAll(Stored(grades), grade => grade is not (0 or 1));
        }

        if (Beside("l2_flags") is not { } flags)
        {
            return request.Source.Flags is null or []
                ? new bool[lines.Count * shape[1]]
                : throw request.Refusal("has no l2_flags for --flags to choose from.");
        }

        long mask = Mask(flags, request);
        return Array.ConvertAll(Stored(flags), bits => ((long)bits & mask) != 0);
    }

    private static long Mask(Variable flags, GridRequest request)
    {
        string[] meanings = flags.Attributes.Text("flag_meanings").Split(' ', StringSplitOptions.RemoveEmptyEntries);
        (string Name, long Bit)[] known =
            meanings.Length > 0 && flags.Attributes.Numbers("flag_masks") is { Length: > 0 } masks
                ? [.. meanings.Zip(masks, (name, bit) => (name, (long)bit & uint.MaxValue))]
                : [.. NasaBits.Select((name, place) => (name, 1L << place))];
        if (
            request
                .Source.Flags?.Except(known.Select(flag => flag.Name), StringComparer.OrdinalIgnoreCase)
                .FirstOrDefault() is
            { } unknown
        )
        {
            throw request.Refusal(
                $"has no flag {unknown}. It has {string.Join(", ", known.Select(flag => flag.Name).Where(name => name != "SPARE"))}."
            );
        }

        (string Name, long Bit)[] chosen =
        [
            .. known.Where(flag =>
                (request.Source.Flags ?? LevelThree).Contains(flag.Name, StringComparer.OrdinalIgnoreCase)
            ),
        ];
        if (request.Source.Flags is null)
        {
            request.Notes.Add(
                $"pixels flagged {string.Join(", ", chosen.Select(flag => flag.Name))} are left out. --flags chooses others."
            );
        }

        return chosen.Aggregate(0L, (mask, flag) => mask | flag.Bit);
    }
}
