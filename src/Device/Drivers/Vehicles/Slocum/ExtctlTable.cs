using ChlEdge.Text.Files;

namespace ChlEdge.Device.Drivers.Vehicles.Slocum;

/// <summary>
/// The sensors of an extctl.ini. Only their indices cross the wire, counted from 0 through the whole file.
/// </summary>
internal sealed class ExtctlTable
{
    private const int MostSensors = 64;

    private readonly List<(string Name, bool Written)> _sensors = [];

    public IEnumerable<string> Names => _sensors.Select(sensor => sensor.Name);

    public static ExtctlTable Load(string path) => Parse(InputFile.ReadText(path), path);

    public static ExtctlTable Parse(string text, string name)
    {
        var table = new ExtctlTable();
        string? heading = null;
        foreach ((int index, string line) in text.Split('\n').Index())
        {
            switch (line.Split('#')[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            {
                case []:
                    break;
                case ["mp" or "os" or "is" or "baud" or "packet_size"] words:
                    heading = words[0];
                    break;
                case [string number] when heading is "baud" or "packet_size" && number.All(char.IsAsciiDigit):
                    break;
                case [string sensor, ..] words
                    when heading is "mp" or "os" or "is" && words.Length <= 2 && table._sensors.Count < MostSensors:
                    table._sensors.Add((sensor, heading != "is"));
                    break;
                default:
                    throw new InputException(
                        $"{name} line {index + 1}: expected a heading (mp, os or is), "
                            + $"then up to {MostSensors} sensors, each a name and a unit on its own line."
                    );
            }
        }

        return table;
    }

    /// <summary>The name of a sensor that the glider sends.</summary>
    public string? Incoming(int index) =>
        index >= 0 && index < _sensors.Count && !_sensors[index].Written ? _sensors[index].Name : null;

    public bool Sends(string name) => _sensors.Contains((name, false));

    /// <summary>The index of a sensor that may be written, or -1.</summary>
    public int Outgoing(string name) => _sensors.IndexOf((name, true));
}
