using System.Text;

namespace ChlEdge.Text.Tables;

/// <summary>A column, and what its heading says it holds. Each rank is zero for no, and higher for a better match.</summary>
internal sealed class TableColumn
{
    private static readonly string[] ChlorophyllNames =
    [
        "chl",
        "chla",
        "chlor",
        "chlora",
        "chl1",
        "cphl",
        "tchl",
        "tchla",
        "totchla",
        "chlf",
        "chlaf",
    ];
    private static readonly string[] ChlorophyllStems =
    [
        "chloroph",
        "chlorof",
        "clorof",
        "klorof",
        "хлороф",
        "叶绿素",
        "クロロフィル",
    ];
    private static readonly string[] AboutAValue =
    [
        "qc",
        "qf",
        "qv",
        "flag",
        "flags",
        "quality",
        "sd",
        "std",
        "stdev",
        "stddev",
        "se",
        "cv",
        "err",
        "error",
        "unc",
        "uncertainty",
        "bias",
        "rmsd",
        "bincount",
        "dpres",
        "id",
    ];

    private static readonly string[] NotChlorophyllA =
    [
        "b",
        "c",
        "c1",
        "c2",
        "c3",
        "count",
        "counts",
        "sig",
        "ref",
        "volts",
        "voltage",
        "log",
        "log10",
        "anomaly",
        "method",
    ];

    /// <summary>The words outside any brackets.</summary>
    private readonly string[] _words;

    /// <summary>Those, and the words of the units.</summary>
    private readonly string[] _allWords;

    public TableColumn(int index, string name, string units = "")
    {
        Index = index;
        Name = name.TrimStart('#', '%', ' ');
        int bracket = Name.AsSpan().IndexOfAny('(', '[', '（') is > 0 and int at ? at : Name.Length;
        Units = (units.Length > 0 ? units : Name[bracket..]).Trim('(', ')', '[', ']', ' ');
        _words = Words(Name[..bracket]);
        _allWords = Words($"{Name} {units}");
        Key = string.Concat(_words);
    }

    public int Index { get; }

    public string Name { get; }

    /// <summary>From the row of units, or else from brackets in the heading.</summary>
    public string Units { get; }

    /// <summary>The letters and digits of the name, in lower case.</summary>
    public string Key { get; }

    public bool IsFlag => Says("qc", "qf", "qv", "flag");

    /// <summary>Whether it is the flag, error or count of something else.</summary>
    public bool IsAboutAValue => Has(AboutAValue);

    /// <summary>Whether it is in an instrument's own units. A sonde logs these beside the concentration.</summary>
    public bool IsUncalibrated => Says("rfu", "fsu", "volts", "v", "counts");

    public int ChlorophyllRank =>
        Key switch
        {
            _ when Has(AboutAValue) || Has(NotChlorophyllA) => 0,
            _ when IsChlorophyllWord(Key) => 3,
            _ when _words.Any(IsChlorophyllWord) => 2,
            _ => Has("fluorescence", "fluor", "fluo") && !Has("cdom", "fdom") ? 1 : 0,
        };

    public int LatitudeRank =>
        Has("min", "minutes", "sec", "seconds")
            ? 0
            : Rank(
                "lat",
                "latitude",
                "latitud",
                "latitudine",
                "latn",
                "lats",
                "latdd",
                "breite",
                "breitengrad",
                "широта",
                "纬度",
                "緯度"
            );

    public int LongitudeRank =>
        Has("min", "minutes", "sec", "seconds")
            ? 0
            : Rank(
                "lon",
                "long",
                "lng",
                "longitude",
                "longitud",
                "longitudine",
                "lone",
                "lonw",
                "londd",
                "longdd",
                "länge",
                "laenge",
                "längengrad",
                "долгота",
                "经度",
                "経度"
            );

    /// <summary>"Water depth" is the sea floor's, but PANGAEA's "Depth water" is the sample's.</summary>
    public int DepthRank =>
        Key switch
        {
            "depthwater" => 1,
            _ when Has("bottom", "bot", "water", "secchi", "max", "mixed", "seafloor", "sounding", "optical") => 0,
            _ => Rank(
                "depth",
                "depthm",
                "dep",
                "depsm",
                "tiefe",
                "profondeur",
                "profundidad",
                "profundidade",
                "diepte"
            ),
        };

    public int PressureRank =>
        Has("air", "atm", "atmospheric", "barometric") || Says("hpa", "mbar", "mb")
            ? 0
            : Rank("pressure", "pres", "press", "prdm", "ctdprs");

    public int TimeRank =>
        Key switch
        {
            _ when Has("zone", "elapsed", "processed", "processing", "analysis") => 0,
            ['y', 'y', 'y', 'y', _, ..] => 2,
            _ => Rank(
                "time",
                "date",
                "datetime",
                "timestamp",
                "utc",
                "gmt",
                "epoch",
                "datenum",
                "hhmm",
                "datum",
                "zeit",
                "uhrzeit",
                "tijd",
                "fecha",
                "hora",
                "heure",
                "data",
                "дата",
                "время",
                "日期",
                "时间"
            ),
        };

    /// <summary>How well it answers to a name that a user typed.</summary>
    public int RankAs(string name)
    {
        if (Name == name)
        {
            return 4;
        }

        if (string.Concat(Words(name)) is var key && key == string.Concat(Words(Name)))
        {
            return 3;
        }

        if (key == Key)
        {
            return 2;
        }

        return Words(name).All(_words.Contains) && !Has(AboutAValue) && !Has("dir", "direction") ? 1 : 0;
    }

    /// <summary>Whether one of these is a word of the name.</summary>
    public bool Has(params ReadOnlySpan<string> words) => _words.AsSpan().ContainsAny(words);

    /// <summary>Whether one of these is a word of the name or the units.</summary>
    public bool Says(params ReadOnlySpan<string> words) => _allWords.AsSpan().ContainsAny(words);

    public override string ToString() => CellText.Shortened(Name);

    private static bool IsChlorophyllWord(string word) =>
        ChlorophyllNames.Contains(word)
        || ChlorophyllStems.Any(stem =>
            word.StartsWith(stem, StringComparison.Ordinal)
            && word.Length <= stem.Length + 5
            && !word.Contains("ide", StringComparison.Ordinal)
        );

    /// <summary>Splits at marks and where a capital follows a small letter: lonW is lon and w.</summary>
    private static string[] Words(string text)
    {
        var spaced = new StringBuilder();
        for (int i = 0; i < Math.Min(text.Length, 200); i++)
        {
            spaced.Append(i > 0 && char.IsUpper(text[i]) && char.IsLower(text[i - 1]) ? " " : "");
            spaced.Append(char.IsLetterOrDigit(text[i]) && text[i] != 'º' ? char.ToLowerInvariant(text[i]) : ' ');
        }

        return spaced.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    private int Rank(params ReadOnlySpan<string> names)
    {
        if (names.Contains(Key))
        {
            return 2;
        }

        return Has(names) && !Has(AboutAValue) ? 1 : 0;
    }
}
