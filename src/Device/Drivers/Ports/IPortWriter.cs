using System.Text;

namespace ChlEdge.Device.Drivers.Ports;

/// <summary>The side of a port that a protocol speaks into. Any thread may write.</summary>
internal interface IPortWriter
{
    /// <summary>False if the port is closed or has failed, which its own thread will find and report.</summary>
    bool TryWrite(ReadOnlySpan<byte> bytes);

    bool TryWrite(string text) => TryWrite(Encoding.ASCII.GetBytes(text));
}
