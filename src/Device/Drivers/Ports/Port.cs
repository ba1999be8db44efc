using System.Diagnostics;
using System.Text;

namespace ChlEdge.Device.Drivers.Ports;

/// <summary>
/// Keeps a part's port open on a thread of its own. One that is unplugged, silent or babbling is reported, and reopened
/// with back-off.
/// </summary>
internal sealed class Port : IPortWriter, IDisposable
{
    private static readonly TimeSpan TickEvery = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan FirstBackOff = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestBackOff = TimeSpan.FromMinutes(1);

    private readonly ManualResetEventSlim _stop = new();
    private readonly Lock _writing = new();
    private readonly PortAddress _address;
    private readonly IProtocol _protocol;
    private readonly TimeSpan _patience;
    private readonly PartHealth _health;
    private readonly Thread _thread;
    private TimeSpan _backOff;
    private IWire? _wire;

    /// <summary>
    /// Starts to listen. A part that says nothing sensible for as long as <paramref name="patience"/> has failed.
    /// </summary>
    public Port(PortAddress address, IProtocol protocol, TimeSpan patience, PartHealth health)
    {
        _address = address;
        _protocol = protocol;
        _patience = patience;
        _health = health;
        _thread = new(Run, maxStackSize: 256 << 10) { IsBackground = true };
        _thread.Start();
    }

    public bool TryWrite(ReadOnlySpan<byte> bytes)
    {
        lock (_writing)
        {
            try
            {
                _wire?.Write(bytes);
                return _wire is not null;
            }
            catch (IOException)
            {
                return false;
            }
        }
    }

    public bool TryWrite(string text) => TryWrite(Encoding.ASCII.GetBytes(text));

    public void Dispose()
    {
        _stop.Set();
        _thread.Join();
    }

    private void Run()
    {
        while (!_stop.IsSet)
        {
            TimeSpan pause = TimeSpan.Zero;
            try
            {
                Listen();
            }
            catch (IOException error)
            {
                _health.Fail($"{_address}: {error.Message}");
                pause = _backOff + FirstBackOff;
            }

            _backOff = TimeSpan.FromTicks(Math.Min(LongestBackOff.Ticks, (2 * _backOff.Ticks) + FirstBackOff.Ticks));
            _stop.Wait(pause);
        }
    }

    /// <summary>
    /// A port that opens spends its back-off listening, so nothing is missed when the part speaks again.
    /// </summary>
    private void Listen()
    {
        using IWire wire = _address.Open();
        try
        {
            SetWire(wire);
            _protocol.Opened(this, afterFailure: _health.Problem is not null);
            Span<byte> buffer = stackalloc byte[4096];
            long understood = Stopwatch.GetTimestamp();
            bool noisy = false;
            while (!_stop.IsSet)
            {
                int count = wire.Read(buffer, TickEvery);
                noisy |= count > 0;
                if (count > 0 && _protocol.Receive(buffer[..count]))
                {
                    understood = Stopwatch.GetTimestamp();
                    noisy = false;
                    _backOff = TimeSpan.Zero;
                    _health.Recover();
                }
                else if (Stopwatch.GetElapsedTime(understood) > _patience + _backOff)
                {
                    _health.Fail(
                        noisy
                            ? $"{_address} sends nothing that can be read. {_protocol.Hint}"
                            : $"{_address} is silent. Check the power and the cable."
                    );
                    return;
                }

                _protocol.Tick(this);
            }
        }
        finally
        {
            SetWire(null);
        }
    }

    private void SetWire(IWire? wire)
    {
        lock (_writing)
        {
            _wire = wire;
        }
    }
}
