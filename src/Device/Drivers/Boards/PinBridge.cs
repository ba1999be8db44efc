using System.Text;
using ChlEdge.Device.Drivers.Ports;

namespace ChlEdge.Device.Drivers.Boards;

/// <summary>
/// Pins and I2C at the far end of a wire, for a computer that has none or a bench that simulates them. A request is a
/// line: "pin 17 1", "write 48 01C383" or "read 48 2". The answer is "ok", followed by any bytes read, or else a
/// complaint.
/// </summary>
internal sealed class PinBridge(PortAddress address) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private PolledPort? _conversation;

    public byte[] Ask(string request)
    {
        try
        {
            _conversation ??= new(address.Open());
            _conversation.Ask(Encoding.ASCII.GetBytes(request + "\n"), Patience, CancellationToken.None);
            string answer = _conversation.ReadLine();
            return answer.StartsWith("ok", StringComparison.Ordinal)
                ? Convert.FromHexString(answer[2..].Trim())
                : throw new IOException(answer);
        }
        catch (Exception error) when (error is IOException or FormatException)
        {
            Dispose();
            throw new IOException($"{address}: {error.Message}", error);
        }
    }

    public void Dispose()
    {
        _conversation?.Dispose();
        _conversation = null;
    }
}
