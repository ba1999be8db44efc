using ChlEdge.Device.Drivers.Boards;
using ChlEdge.Device.Drivers.Iridium;
using ChlEdge.Device.Drivers.Ports;

namespace ChlEdge.Device.Telemetry.Transports;

/// <summary>An Iridium modem and how it is wired.</summary>
internal sealed record SbdSettings(PortAddress Port)
{
    public const int DefaultBaud = 19200;

    public PowerSwitch Power { get; init; } = PowerSwitch.None;

    /// <summary>How many calls to make for one message before the contact is given up.</summary>
    public int Tries { get; init; } = 3;

    public TimeSpan RetryAfter { get; init; } = TimeSpan.FromSeconds(20);

    /// <summary>How long it has to answer a command that needs no satellite.</summary>
    public TimeSpan SilentAfter { get; init; } = TimeSpan.FromSeconds(10);
}

/// <summary>
/// Iridium short burst data. The modem is on only during a contact, and no call is made just to look for mail, since
/// each is billed.
/// </summary>
internal sealed class SbdTransport(SbdSettings settings, Board board) : ITransport
{
    private readonly Queue<byte[]> _mail = [];
    private SbdModem? _modem;
    private int _queued;

    public bool AnswersPromptly => false;

    public string? Problem { get; private set; }

    public Task<bool> SendAsync(byte[] message, CancellationToken cancel) =>
        UseAsync(modem => Exchange(modem, message, cancel), cancel);

    public async Task<byte[]?> ReceiveAsync(bool expected, CancellationToken cancel)
    {
        if (_mail.Count == 0 && _queued > 0)
        {
            await SendAsync([], cancel);
        }

        return _mail.TryDequeue(out byte[]? mail) ? mail : null;
    }

    /// <summary>The signal from 0 to 5, or null if the modem does not answer. It costs nothing.</summary>
    public async Task<int?> SignalBarsAsync(CancellationToken cancel)
    {
        int bars = 0;
        return await UseAsync(modem => (bars = modem.SignalBars(cancel)) >= 0, cancel) ? bars : null;
    }

    public async Task HangUpAsync(CancellationToken cancel)
    {
        if (_modem is not null && settings.Power.Pin is not null)
        {
            await UseAsync(
                modem =>
                {
                    modem.Flush(cancel);
                    return true;
                },
                cancel
            );
        }

        PowerDown();
    }

    public ValueTask DisposeAsync()
    {
        PowerDown();
        return default;
    }

    private bool Exchange(SbdModem modem, byte[] message, CancellationToken cancel)
    {
        _queued = 0;
        modem.Load(message, cancel);
        for (int tries = 1; ; tries++)
        {
            SbdSession session = modem.Call(cancel);
            if (session.Mail is { } mail)
            {
                _mail.Enqueue(mail);
            }

            if (session.Sent || !session.IsWorthRetrying || tries >= settings.Tries)
            {
                (Problem, _queued) = session.Sent ? (null, session.Queued) : ($"Iridium: {session.Explanation}", 0);
                return session.Sent;
            }

            Task.Delay(settings.RetryAfter, cancel).Wait(cancel);
        }
    }

    /// <summary>The modem blocks for up to minutes, so it is used on a thread of its own.</summary>
    private Task<bool> UseAsync(Func<SbdModem, bool> use, CancellationToken cancel) =>
        Task.Factory.StartNew(
            () =>
            {
                try
                {
                    return use(_modem ?? PowerUp(cancel));
                }
                catch (IOException error)
                {
                    // The next contact starts afresh, which with a power pin is a reset.
                    PowerDown();
                    Problem = $"the modem on {settings.Port}: {error.Message}";
                    return false;
                }
            },
            cancel,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    private SbdModem PowerUp(CancellationToken cancel)
    {
        board.Set(settings.Power.Pin, true);
        Task.Delay(settings.Power.WarmUp, cancel).Wait(cancel);
        _modem = new(settings.Port.Open(), settings.SilentAfter);
        _modem.Start(cancel);
        return _modem;
    }

    private void PowerDown()
    {
        _modem?.Dispose();
        _modem = null;
        _queued = 0;
        try
        {
            board.Set(settings.Power.Pin, false);
        }
        catch (IOException error)
        {
            Problem = error.Message;
        }
    }
}
