using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text.Json;
using ChlEdge.Ground.Formats.Writing;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations.Requests;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Station.Hosting;

/// <summary>
/// How other chledge commands reach a running station, which holds its store. It is a loopback port whose number and
/// password are in the data folder, so it opens only to those who could read the store anyway.
/// </summary>
internal sealed class LocalControlServer : IAsyncDisposable
{
    public const string FileName = "control";

    private const int TokenBytes = 32;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly byte[] _token = RandomNumberGenerator.GetBytes(TokenBytes);
    private readonly CancellationTokenSource _stop = new();
    private readonly GroundStation _station;
    private readonly string _path;
    private readonly Task _accepting;

    public LocalControlServer(GroundStation station, string folder)
    {
        _station = station;
        _path = Path.Combine(folder, FileName);
        _listener.Start();
        SecretFile.Write(
            _path,
            JsonSerializer.Serialize(new Address(((IPEndPoint)_listener.LocalEndpoint).Port, _token))
        );
        _accepting = Task.Run(AcceptAsync);
    }

    public async ValueTask DisposeAsync()
    {
        File.Delete(_path);
        await _stop.CancelAsync();
        await _accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _listener.Dispose();
        _stop.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = ServeAsync(await _listener.AcceptTcpClientAsync(_stop.Token));
        }
    }

    private async Task ServeAsync(TcpClient client)
    {
        using (client)
        {
            await AnswerAsync(client.GetStream()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task AnswerAsync(Stream stream)
    {
        using var deadline = new CancellationTokenSource(Patience);
        byte[] token = new byte[TokenBytes];
        await stream.ReadExactlyAsync(token, deadline.Token);
        if (CryptographicOperations.FixedTimeEquals(token, _token))
        {
            StationRequest request = (
                await JsonSerializer.DeserializeAsync<StationRequest>(stream, cancellationToken: deadline.Token)
            )!;
            await JsonSerializer.SerializeAsync(stream, await Task.Run(() => Run(request)));
        }
    }

    private Reply Run(StationRequest request)
    {
        try
        {
            return new(JsonSerializer.SerializeToElement(request.Answer(_station), ResultJson.Options), null, false);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return new(null, error.Message, error is InputException);
        }
    }

    /// <summary>What the file in the data folder holds.</summary>
    internal sealed record Address(int Port, byte[] Token);

    internal sealed record Reply(JsonElement? Result, string? Error, bool IsBadInput);
}
