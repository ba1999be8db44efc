using System.Globalization;

namespace ChlEdge.EndToEnd.Tests.Hardware.Simulators;

/// <summary>An Iridium 9603 and the network behind it, which ends in the gateway's two folders. Every fourth call finds no satellite, the first included.</summary>
internal sealed class ModemSimulator(Cable cable, string upFolder, string downFolder, Func<bool>? isPowered = null)
    : Simulator(cable, TimeSpan.FromSeconds(1))
{
    public const string Imei = "300234010000001";

    private byte[] _going = [];
    private byte[] _come = [];
    private int _awaited;
    private bool _echoes = true;

    public int Calls { get; private set; }

    public int Sent { get; private set; }

    public int Fetched { get; private set; }

    protected override void Hear(List<byte> bytes)
    {
        if (isPowered?.Invoke() == false)
        {
            bytes.Clear();
            _going = [];
            _awaited = 0;
            _echoes = true;
        }
        else if (_awaited > 0 && bytes.Count >= _awaited + 2)
        {
            byte[] message = [.. bytes.Take(_awaited)];
            Assert.Equal(Checksum(message), bytes.Skip(_awaited));
            bytes.Clear();
            _going = message;
            _awaited = 0;
            Send("\r\n0\r\n\r\nOK\r\n");
        }
        else if (_awaited == 0 && TakeLine(bytes, '\r') is { } command)
        {
            Send(_echoes ? command + "\r" : "");
            Answer(command);
        }
    }

    private static byte[] Checksum(byte[] message) =>
        [(byte)(message.Sum(value => value) / 256), (byte)message.Sum(value => value)];

    private void Answer(string command)
    {
        string[] words = command.Split('=');
        if (words[0] == "AT+SBDWB")
        {
            Assert.InRange(_awaited = int.Parse(words[1], CultureInfo.InvariantCulture), 1, 340);
            Send("READY\r\n");
            return;
        }

        _echoes = _echoes && command != "ATE0";
        _going = command == "AT+SBDD0" ? [] : _going;
        Send(
            command == "AT+SBDRB" ? [(byte)(_come.Length / 256), (byte)_come.Length, .. _come, .. Checksum(_come)] : []
        );
        Send(
            command switch
            {
                "AT" or "ATE0" or "AT&D0" or "AT&K0" or "AT*F" or "AT+SBDRB" => "\r\nOK\r\n",
                "AT+SBDD0" => "\r\n0\r\n\r\nOK\r\n",
                "AT+CSQ" => "\r\n+CSQ:4\r\n\r\nOK\r\n",
                "AT+SBDIX" => $"\r\nSBDRING\r\n\r\n+SBDIX: {Call()}\r\n\r\nOK\r\n",
                _ => "\r\nERROR\r\n",
            }
        );
    }

    private string Call()
    {
        if (Calls++ % 4 == 0)
        {
            return $"32, {Sent}, 2, 0, 0, 0";
        }

        if (_going.Length > 0)
        {
            string path = Path.Combine(upFolder, $"{Imei}_{++Sent:000000}.sbd");
            File.WriteAllBytes(path + ".part", _going);
            File.Move(path + ".part", path);
        }

        string[] queue = [.. Directory.GetFiles(downFolder, $"{Imei}*.sbd").Order(StringComparer.Ordinal)];
        _come = queue is [string first, ..] ? File.ReadAllBytes(first) : [];
        Assert.InRange(_come.Length, 0, 270);
        if (queue.Length == 0)
        {
            return $"0, {Sent}, 0, 0, 0, 0";
        }

        File.Delete(queue[0]);
        return $"0, {Sent}, 1, {++Fetched}, {_come.Length}, {queue.Length - 1}";
    }
}
