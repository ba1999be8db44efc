namespace ChlEdge.Device.Telemetry.Transports;

/// <summary>
/// Carries sealed messages of at most 340 bytes up and 270 down. It may lose, repeat, delay or reorder them, and an
/// answer may come at a later contact. A link that is down is no exception: it is a false or a null.
/// </summary>
internal interface ITransport : IAsyncDisposable
{
    /// <summary>
    /// Whether the station answers within seconds. If not, silence is normal, and nothing is sent just to prompt an
    /// answer.
    /// </summary>
    bool AnswersPromptly { get; }

    /// <summary>Why the latest send failed, for the log.</summary>
    string? Problem { get; }

    /// <summary>
    /// Sends a message, connecting first if need be. False means that the link is down, and ends the contact.
    /// </summary>
    Task<bool> SendAsync(byte[] message, CancellationToken cancel);

    /// <summary>
    /// The next message that has come down, or null. It is called after each send until it gives null. When one is
    /// <paramref name="expected"/>, a prompt link waits a few seconds for it. A modem fetches mail that it knows is
    /// queued.
    /// </summary>
    Task<byte[]?> ReceiveAsync(bool expected, CancellationToken cancel);

    /// <summary>The contact is over, and a modem may be switched off.</summary>
    Task HangUpAsync(CancellationToken cancel) => Task.CompletedTask;

    /// <summary>Completes when a message has come down between contacts, on a link that stays up.</summary>
    Task WaitForMailAsync(CancellationToken cancel) => Task.Delay(Timeout.Infinite, cancel);
}
