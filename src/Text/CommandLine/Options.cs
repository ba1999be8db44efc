using System.CommandLine;
using System.Globalization;
using System.Numerics;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;

namespace ChlEdge.Text.CommandLine;

/// <summary>Kinds of option that check their own values.</summary>
internal static class Options
{
    private static readonly string[] TimeFormats =
    [
        "yyyy-MM-dd",
        "yyyy-MM",
        "yyyy-MM-dd'T'HH:mmK",
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd HH:mmK",
        "yyyy-MM-dd HH:mm:ssK",
    ];

    public static Option<bool> Json() => new("--json") { Description = "Print the result as one JSON object." };

    /// <summary>A number within bounds, with a default.</summary>
    public static Option<T> Number<T>(string name, string description, T least, T most, T fallback)
        where T : struct, INumber<T>
    {
        Option<T> option = Parsed(name, description, "n", text => ParseNumber(text, least, most));
        option.DefaultValueFactory = _ => fallback;
        return option;
    }

    /// <summary>A number within bounds that may be left out.</summary>
    public static Option<T?> Number<T>(string name, string description, T least, T most)
        where T : struct, INumber<T> => Parsed<T?>(name, description, "n", text => ParseNumber(text, least, most));

    /// <summary>A date or time in ISO 8601, UTC unless it says otherwise.</summary>
    public static Option<DateTimeOffset?> Time(string name, string description) =>
        Parsed<DateTimeOffset?>(name, description, "date", text =>
            DateTimeOffset.TryParseExact(
                text,
                TimeFormats,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out DateTimeOffset time
            ) && time.Year is >= 1900 and < 2200
                ? time.ToUniversalTime()
                : throw new InputException($"'{text}' is not a date such as 2025-03-01 or 2025-03-01T06:00Z.")
        );

    public static Option<GeoPoint?> Point(string name, string description) =>
        Parsed<GeoPoint?>(name, description, "lat,lon", text =>
            Numbers(text) is [double lat, double lon] && new GeoPoint(lat, lon) is { IsValid: true } point
                ? point
                : throw new InputException($"'{text}' is not a latitude and longitude such as 24.5,58.1.")
        );

    /// <summary>A member of an enumeration, named in lower case, that may be left out.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        string[] names = [.. Enum.GetValues<T>().Select(Name)];
        return Parsed<T?>(name, description, string.Join('|', names), text =>
            names.Contains(text, StringComparer.OrdinalIgnoreCase)
                ? Enum.Parse<T>(text, ignoreCase: true)
                : throw new InputException($"'{text}' is not one of {string.Join(", ", names)}.")
        );
    }

    /// <summary>A member of an enumeration as a user types it.</summary>
    public static string Name<T>(this T member)
        where T : struct, Enum => member.ToString().ToLowerInvariant();

    /// <summary>An option whose parser throws <see cref="InputException"/> for a bad value.</summary>
    public static Option<T> Parsed<T>(string name, string description, string helpName, Func<string, T> parse) =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                try
                {
                    return parse(result.Tokens[0].Value);
                }
                catch (InputException error)
                {
                    result.AddError($"{name}: {error.Message}");
                    return default;
                }
            },
        };

    public static Option<T> Required<T>(this Option<T> option)
    {
        option.Required = true;
        return option;
    }

    /// <summary>Refuses options that would do nothing without another, so that none is given in vain.</summary>
    public static void OnlyWith(this ParseResult parsed, Option needed, string meaning, params Option[] options)
    {
        bool IsGiven(Option option) => parsed.GetResult(option) is { Implicit: false };
        if (!IsGiven(needed) && options.FirstOrDefault(IsGiven) is { } idle)
        {
            throw new InputException($"{idle.Name} needs {needed.Name}, {meaning}.");
        }
    }

    /// <summary>Comma-separated finite numbers, or none if any is not.</summary>
    public static double[] Numbers(string text)
    {
        double[] numbers =
        [
            .. text.Split(',')
                .Select(part =>
                    double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                        ? number
                        : double.NaN
                ),
        ];
        return numbers.All(double.IsFinite) ? numbers : [];
    }

    private static T ParseNumber<T>(string text, T least, T most)
        where T : struct, INumber<T>
    {
        if (
            T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out T value)
            && value >= least
            && value <= most
        )
        {
            return value;
        }

        throw new InputException(
            $"'{text}' is not a {(T.One / (T.One + T.One) == T.Zero ? "whole " : "")}number from {least} to {most}."
        );
    }
}
