namespace ChlEdge.EndToEnd.Tests.Hardware.Simulators;

/// <summary>
/// A <see cref="SlocumModel"/> on a cable, with its cycles hurried. A dive takes 12 of them, and covers up to 3 km.
/// </summary>
internal sealed class SlocumSimulator : Simulator
{
    private const int CyclesAtSurface = 30;
    private const double KmPerCycle = 0.25;

    private static readonly double[] DiveM = [1, 3.5, 6, 12, 25, 40, 25, 12, 8, 5, 3.5, 1.8];

    private int _cycle;

    public SlocumSimulator(Cable cable, Func<DateTimeOffset> clock, double hertz)
        : base(cable, TimeSpan.FromSeconds(1 / hertz)) =>
        // At this speed, a position of three minutes ago would be a whole dive old.
        Model = new(TestSea.Middle, clock, Send) { ReckoningCycles = 2 };

    public SlocumModel Model { get; }

    public bool Dives { get; set; } = true;

    protected override void Hear(List<byte> bytes)
    {
        while (TakeLine(bytes, '\n') is { } line)
        {
            Model.Hear(line);
        }
    }

    protected override void Tick()
    {
        int step = (_cycle % (CyclesAtSurface + DiveM.Length)) - CyclesAtSurface;
        _cycle = Dives || step >= 0 ? _cycle + 1 : 0;
        Model.DepthM = step >= 0 ? DiveM[step] : 0.1;
        Model.Position = step >= 0 ? TestSea.Towards(Model.Position, Model.Waypoint, KmPerCycle) : Model.Position;
        Model.Chl = TestSea.Chl(Model.Position);
        Model.Cycle();
    }
}
