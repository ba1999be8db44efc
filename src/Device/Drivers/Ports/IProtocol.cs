namespace ChlEdge.Device.Drivers.Ports;

/// <summary>What is spoken on a <see cref="Port"/>. Every call comes from the port's own thread.</summary>
internal interface IProtocol
{
    /// <summary>What to check when bytes arrive that make no sense.</summary>
    string Hint { get; }

    /// <summary>
    /// Takes the next bytes, cut anywhere, and says whether they completed anything that it understands.
    /// </summary>
    bool Receive(ReadOnlySpan<byte> bytes);

    /// <summary>The port is open, for the first time or after a failure.</summary>
    void Opened(IPortWriter port, bool afterFailure) { }

    /// <summary>Called a few times a second while the port is open.</summary>
    void Tick(IPortWriter port) { }
}
