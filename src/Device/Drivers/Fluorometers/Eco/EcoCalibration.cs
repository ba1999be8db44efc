using System.Globalization;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Text.Files;

namespace ChlEdge.Device.Drivers.Fluorometers.Eco;

/// <summary>What an ECO's .dev file says of its chlorophyll channel.</summary>
/// <param name="Columns">How many columns a line has, date and time included.</param>
/// <param name="ChlColumn">The column of the counts, from 1.</param>
/// <param name="Scale">mg/m3 per count.</param>
/// <param name="Dark">The counts in the dark.</param>
internal sealed record EcoCalibration(int Columns, int ChlColumn, double Scale, double Dark)
{
    private const int MostColumns = 32;

    public static EcoCalibration Load(string path) => Parse(InputFile.ReadText(path), path);

    public static EcoCalibration Parse(string text, string name)
    {
        (int Line, string[] Values)? columns = null,
            chl = null;
        foreach ((int index, string line) in text.Split('\n').Index())
        {
            if (line.Split('=', 2) is not [string key, string rest])
            {
                continue;
            }

            string[] values = rest.Split(':')[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            switch (key.Trim().ToUpperInvariant())
            {
                case "COLUMNS":
                    columns = (index + 1, values);
                    break;
                case "CHL":
                    chl = chl is null
                        ? (index + 1, values)
                        : throw new InputException(
                            $"{name} line {index + 1}: this is a second CHL line. Keep the one for this sensor."
                        );
                    break;
            }
        }

        if (columns is null || chl is null)
        {
            throw new InputException(
                $"{name} has no {(chl is null ? "CHL=" : "COLUMNS=")} line. "
                    + "Is it the .dev file of an ECO that measures chlorophyll?"
            );
        }

        int count =
            columns.Value.Values is [string first, ..] && Whole(first) is >= 3 and <= MostColumns and int stated
                ? stated
                : throw new InputException(
                    $"{name} line {columns.Value.Line}: COLUMNS must be a whole number from 3 to {MostColumns}."
                );
        return
            chl.Value.Values is [string column, string scale, string dark, ..]
            && new EcoCalibration(count, Whole(column), NmeaSentence.Number(scale), NmeaSentence.Number(dark))
                is { ChlColumn: >= 3, Scale: > 0 and <= 10, Dark: >= 0 and <= 1000 } calibration
            && calibration.ChlColumn <= count
            ? calibration
            : throw new InputException(
                $"{name} line {chl.Value.Line}: CHL needs a column from 3 to {count}, "
                    + "a scale factor and the dark counts, as in CHL=4 0.0120 48."
            );
    }

    public double Chl(int counts) => Scale * (counts - Dark);

    private static int Whole(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : -1;
}
