using ChlEdge.Device.Drivers.Ports;

namespace ChlEdge.Device.Tests.Instruments;

/// <summary>A wire that says its bytes three at a time, whatever it is asked, and is then unplugged.</summary>
internal sealed class ScriptedWire(byte[] script) : IWire
{
    private readonly MemoryStream _script = new(script);

    public List<byte> Written { get; } = [];

    public int Read(Span<byte> buffer, TimeSpan wait) =>
        _script.Read(buffer[..3]) is > 0 and int count ? count : throw new IOException("it was unplugged");

    public void Write(ReadOnlySpan<byte> bytes) => Written.AddRange(bytes);

    public void Dispose() => _script.Dispose();
}
