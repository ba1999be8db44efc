using System.Collections.Concurrent;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.EndToEnd.Tests.Hardware.Simulators;

/// <summary>An ArduPilot boat at 2 km a second. It streams nothing but heartbeats until it is asked, and loses the first reposition.</summary>
internal sealed class BoatSimulator(Func<byte[]> read, Action<byte[]> write, Func<DateTimeOffset> clock)
    : Simulator(read, write, TimeSpan.FromSeconds(0.2))
{
    public const int Manual = 0,
        Guided = 15;

    private static readonly Dictionary<int, byte> CrcExtras = new()
    {
        [0] = 50,
        [1] = 124,
        [2] = 137,
        [24] = 24,
        [33] = 104,
        [75] = 158,
        [76] = 152,
        [77] = 143,
    };

    private readonly HashSet<int> _streams = [];
    private byte _sequence;

    public int Mode { get; set; } = Guided;

    public GeoPoint Position { get; set; } = TestSea.Middle;

    public GeoPoint? Target { get; private set; }

    public bool HasGps { get; set; } = true;

    public int BatteryPercent { get; set; } = 90;

    /// <summary>How many repositions have come, obeyed or not.</summary>
    public int Repositions { get; private set; }

    public ConcurrentQueue<GeoPoint> Targets { get; } = [];

    protected override void Hear(List<byte> bytes)
    {
        while (bytes.Count >= 12 && bytes.Count >= 12 + bytes[1])
        {
            byte[] frame = [.. bytes.Take(12 + bytes[1])],
                payload = [.. frame[10..^2], .. new byte[40]];
            bytes.RemoveRange(0, frame.Length);
            Assert.Equal(
                (0xFD, 1, 191, Crc([.. frame[1..^2], CrcExtras[frame[7]]])),
                (frame[0], frame[5], frame[6], BitConverter.ToUInt16(frame.AsSpan(^2)))
            );
            switch (frame[7], BitConverter.ToUInt16(payload, 28))
            {
                case (0, _):
                    break;
                case (76, 511):
                    _streams.Add((int)BitConverter.ToSingle(payload));
                    Send(77, [0xFF, 1, 0, 0, 0, 0, 0, 0, 1, 191]);
                    break;
                case (75, 192):
                    Assert.Equal(0, BitConverter.ToSingle(payload, 4));
                    Reposition(new(BitConverter.ToInt32(payload, 16) / 1e7, BitConverter.ToInt32(payload, 20) / 1e7));
                    break;
                case var (id, command):
                    Assert.Fail($"the boat was sent message {id} with command {command}");
                    break;
            }
        }
    }

    protected override void Tick()
    {
        Target = Mode == Guided ? Target : null;
        Position = TestSea.Towards(Position, Target ?? Position, 0.4);
        Send(0, [(byte)Mode, 0, 0, 0, 11, 3, 0x81, 4, 3]);

        // Others on the bus, who must be ignored: a ground station, and a boat of another id.
        Send(0, [0, 0, 0, 0, 6, 8, 0, 4, 3], system: 255);
        Send(33, [0, 0, 0, 0, .. BitConverter.GetBytes(100_000_000), .. BitConverter.GetBytes(100_000_000)], system: 2);
        (int Id, byte[] Payload)[] streams =
        [
            (24, [.. new byte[28], (byte)(HasGps ? 3 : 1), 9]),
            (
                33,
                [
                    0,
                    0,
                    0,
                    0,
                    .. BitConverter.GetBytes((int)Math.Round(Position.Lat * 1e7)),
                    .. BitConverter.GetBytes((int)Math.Round(Position.Lon * 1e7)),
                ]
            ),
            (2, BitConverter.GetBytes(clock().ToUnixTimeMilliseconds() * 1000)),
            (1, [.. new byte[30], (byte)BatteryPercent]),
        ];
        foreach ((int id, byte[] payload) in streams.Where(stream => _streams.Contains(stream.Id)))
        {
            Send(id, payload);
        }
    }

    // The byte-wise form of X.25's checksum, from MAVLink's specification.
    private static ushort Crc(byte[] bytes) => bytes.Aggregate((ushort)0xFFFF, (crc, next) =>
        {
            byte mixed = (byte)(next ^ crc);
            mixed ^= (byte)(mixed << 4);
            return (ushort)((crc >> 8) ^ (mixed << 8) ^ (mixed << 3) ^ (mixed >> 4));
        });

    private void Reposition(GeoPoint target)
    {
        if (Repositions++ == 0)
        {
            return;
        }

        if (Mode == Guided)
        {
            Targets.Enqueue((Target = target).Value);
        }

        Send(77, Mode == Guided ? [192] : [192, 0, 2, 0, 0, 0, 0, 0, 1, 191]);
    }

    private void Send(int id, byte[] payload, byte system = 1)
    {
        payload = payload[..Math.Max(1, Array.FindLastIndex(payload, value => value != 0) + 1)];
        byte[] body = [(byte)payload.Length, 0, 0, _sequence++, system, 1, (byte)id, 0, 0, .. payload];
        Send([0xFD, .. body, .. BitConverter.GetBytes(Crc([.. body, CrcExtras[id]]))]);
    }
}
