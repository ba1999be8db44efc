namespace ChlEdge.Device.Drivers.Ports;

/// <summary>An open serial port or socket. Every way in which it can fail is an <see cref="IOException"/>.</summary>
internal interface IWire : IDisposable
{
    /// <summary>Reads what has arrived, or waits for something. Zero means that nothing came in time.</summary>
    int Read(Span<byte> buffer, TimeSpan wait);

    void Write(ReadOnlySpan<byte> bytes);
}
