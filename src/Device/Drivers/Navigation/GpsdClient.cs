using System.Text;
using System.Text.Json;
using ChlEdge.Device.Drivers.Ports;

namespace ChlEdge.Device.Drivers.Navigation;

/// <summary>Time and position from gpsd's TPV reports.</summary>
internal sealed class GpsdClient(FixTracker fixes) : IProtocol
{
    private readonly LineSplitter _lines = new(4096);
    private DateTimeOffset _timeOfLastFix;

    public string Hint => "Is this gpsd, and has it a receiver? Try gpspipe -w.";

    public void Opened(IPortWriter port, bool afterFailure)
    {
        _lines.Reset();
        port.TryWrite("?WATCH={\"enable\":true,\"json\":true}\n");
    }

    public bool Receive(ReadOnlySpan<byte> bytes) => _lines.Split(bytes, Understand);

    private static double Number(JsonElement report, string name) =>
        report.TryGetProperty(name, out JsonElement value)
        && value.ValueKind == JsonValueKind.Number
        && value.TryGetDouble(out double number)
            ? number
            : double.NaN;

    private bool Understand(string line)
    {
        if (!line.Contains("\"TPV\"", StringComparison.Ordinal))
        {
            return false;
        }

        try
        {
            using var document = JsonDocument.Parse(Encoding.Latin1.GetBytes(line), new() { MaxDepth = 8 });
            Take(document.RootElement);
            return true;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return false;
        }
    }

    private void Take(JsonElement report)
    {
        // Status 5 is dead reckoning, 7 a surveyed position kept for timing, and 8 a simulation.
        bool valid = Number(report, "mode") >= 2 && Number(report, "status") is not (5 or 7 or 8);
        if (!valid)
        {
            fixes.NoFix();
        }
        else if (
            report.TryGetProperty("time", out JsonElement stated)
            && stated.TryGetDateTimeOffset(out DateTimeOffset time)
            && time != _timeOfLastFix
        )
        {
            _timeOfLastFix = time;
            fixes.Time(BoardClock.UndoRollover(time.ToUniversalTime()));
            fixes.Position(new(Number(report, "lat"), Number(report, "lon")));
        }
    }
}
