using System.Globalization;

namespace ChlEdge.Device.Drivers.Fluorometers.Eco;

/// <summary>
/// Reads an ECO's line: a date, a time, and whole numbers. It has no checksum, so its shape is all that can be checked.
/// </summary>
internal static class EcoLine
{
    private const int MostCounts = ushort.MaxValue;

    /// <summary>
    /// The line's columns, with zeros for the date and time, or null if it is no record. The sensor's clock is often
    /// unset or prints 99/99/99, so it only marks where the record starts. A logger's own fields may come first.
    /// </summary>
    public static int[]? Columns(string line)
    {
        string[] fields = line.Split(['\t', ' ', '\0'], StringSplitOptions.RemoveEmptyEntries);
        int date = Array.FindLastIndex(fields, field => IsThreePairs(field, '/'));
        if (date < 0 || date + 2 >= fields.Length || !IsThreePairs(fields[date + 1], ':'))
        {
            return null;
        }

        int[] columns = new int[fields.Length - date];
        for (int column = 2; column < columns.Length; column++)
        {
            if (
                !int.TryParse(
                    fields[date + column],
                    NumberStyles.None,
                    CultureInfo.InvariantCulture,
                    out columns[column]
                )
                || columns[column] > MostCounts
            )
            {
                return null;
            }
        }

        return columns;
    }

    /// <summary>Why a record cannot come from the sensor that a calibration describes, or null if it can.</summary>
    public static string? Mismatch(int[] columns, EcoCalibration calibration)
    {
        if (columns.Length != calibration.Columns)
        {
            return $"Its lines have {columns.Length} columns and the .dev file says {calibration.Columns}. "
                + "Is it this sensor's file?";
        }

        // Some units print a wobbling reference where 695 belongs, so only another channel's own wavelength is proof.
        int wavelength = columns[calibration.ChlColumn - 2];
        bool chlIsElsewhere = columns
            .Where((value, index) => index % 2 == 0 && index < columns.Length - 1)
            .Contains(695);
        return wavelength is 460 or 470 or 532 or 700 or 880 && chlIsElsewhere
            ? $"The .dev file puts chlorophyll in column {calibration.ChlColumn}, "
                + $"which is the {wavelength} nm channel. Is it this sensor's file?"
            : null;
    }

    private static bool IsThreePairs(string field, char separator) =>
        field.Length == 8 && field[2] == separator && field[5] == separator && field.Count(char.IsAsciiDigit) == 6;
}
