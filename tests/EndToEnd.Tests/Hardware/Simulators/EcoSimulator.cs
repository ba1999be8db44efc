using System.Text;

namespace ChlEdge.EndToEnd.Tests.Hardware.Simulators;

/// <summary>An ECO FLBBCD with no clock and a wiper, which shuts a moment after sampling stops.</summary>
internal sealed class EcoSimulator(Cable cable, Func<bool>? isPowered = null, double hertz = 10)
    : Simulator(cable, TimeSpan.FromSeconds(1 / hertz))
{
    public const string DevFile =
        "ECO FLBBCD-0001\r\nCreated on: 6/14/25\r\n\r\nCOLUMNS=9\r\nN/U=1\r\nN/U=2\r\nN/U=3\r\nCHL=4\t0.0120\t48\r\nN/U=5\r\nLambda=6\t1.700E-06\t47\t700\t700\r\nN/U=7\r\nCDOM=8\t0.0900\t46\r\nN/U=9\r\n";

    private readonly Random _noise = new(1);
    private bool _halted;
    private bool _wiperOpen;
    private int _ticksToShut;

    /// <summary>212 counts are 1.968 mg/m3.</summary>
    public int Counts { get; set; } = 212;

    /// <summary>Whether it sends noise, as at a wrong baud rate.</summary>
    public bool Babbles { get; set; }

    public int CutsWithWiperOpen { get; private set; }

    public int TimesWiperShut { get; private set; }

    protected override void Hear(List<byte> bytes)
    {
        string heard = Encoding.ASCII.GetString([.. bytes]);
        if (heard.Contains("!!!!!", StringComparison.Ordinal) || heard.Contains("$run\r\n", StringComparison.Ordinal))
        {
            _halted = heard.EndsWith('!');
            _ticksToShut = 3;
            bytes.Clear();
        }
    }

    protected override void Tick()
    {
        if (isPowered?.Invoke() == false)
        {
            CutsWithWiperOpen = CutsWithWiperOpen + (_wiperOpen ? 1 : 0);
            _wiperOpen = false;
            _halted = false;
        }
        else if (Babbles)
        {
            Send(_noise.GetItems([.. Enumerable.Range(0, 256).Select(value => (byte)value)], 150));
        }
        else if (!_halted)
        {
            _wiperOpen = true;
            Send($"99/99/99\t99:99:99\t695\t{Counts}\t700\t118\t460\t61\t540\r\n");
        }
        else if (--_ticksToShut == 0)
        {
            _wiperOpen = false;
            TimesWiperShut = TimesWiperShut + 1;
            Send("mvs 1\r\nSer FLBBCD-0001\r\nAve 18\r\nDat 01/01/00\r\n");
        }
    }
}
