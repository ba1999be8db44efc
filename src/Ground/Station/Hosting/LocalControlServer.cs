using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text.Json;
using ChlEdge.Ground.Cli;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations;
using ChlEdge.Storage.Disks;
using ChlEdge.Text.Files;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Station.Hosting;

/// <summary>
/// How other chledge commands reach a running station, which holds its store. It is a loopback port whose number and
/// password are in the data folder, so it opens only to those who could read the store anyway.
/// </summary>
internal sealed class LocalControlServer : IAsyncDisposable
{
    private const string FileName = "control";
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

    /// <summary>Has a request done by the station that is running on a folder or, if none is, on the folder itself.</summary>
    public static async Task<JsonElement> AskAsync(
        string folder,
        Request request,
        ILogger log,
        CancellationToken cancel
    )
    {
        if (request is not (EnrolDevice or Restore) && !File.Exists(Path.Combine(folder, GroundStation.StoreName)))
        {
            throw new InputException($"{folder} holds no station. Give the --data that 'chledge station' runs with.");
        }

        // A station that is starting, or another command, has the folder but no door yet.
        for (
            long deadline = Environment.TickCount64 + (long)Patience.TotalMilliseconds;
            ;
            await Task.Delay(100, cancel)
        )
        {
            try
            {
                using var disk = new FolderDisk(folder);
                using var station = new GroundStation(disk, TimeProvider.System, log);
                return station.Problem is null || request is BackUp
                    ? JsonSerializer.SerializeToElement(request.Run(station), CommandResults.Json)
                    : throw new JobException($"{folder} cannot be written: {station.Problem}");
            }
            catch (FolderBusyException) when (Environment.TickCount64 < deadline)
            {
                if (await TryKnockAsync(Path.Combine(folder, FileName), request, cancel) is { } reply)
                {
                    return reply.Error is null
                        ? reply.Result!.Value
                        : throw (reply.IsBadInput ? new InputException(reply.Error) : new JobException(reply.Error));
                }
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        File.Delete(_path);
        await _stop.CancelAsync();
        await _accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _listener.Dispose();
        _stop.Dispose();
    }

    private static async Task<Reply?> TryKnockAsync(string path, Request request, CancellationToken cancel)
    {
        using var client = new TcpClient();
        Address address;
        try
        {
            address = JsonSerializer.Deserialize<Address>(SecretFile.Read(path))!;
            await client.ConnectAsync(IPAddress.Loopback, address.Port, cancel);
        }
        catch (Exception error) when (error is SocketException || (error is InputException && !File.Exists(path)))
        {
            return null;
        }

        NetworkStream stream = client.GetStream();
        await stream.WriteAsync(address.Token, cancel);
        await JsonSerializer.SerializeAsync(stream, request, cancellationToken: cancel);
        client.Client.Shutdown(SocketShutdown.Send);
        try
        {
            return await JsonSerializer.DeserializeAsync<Reply>(stream, cancellationToken: cancel);
        }
        catch (JsonException error)
        {
            throw new JobException("the station stopped before it answered. Check whether this was done.", error);
        }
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
            Request request = (
                await JsonSerializer.DeserializeAsync<Request>(stream, cancellationToken: deadline.Token)
            )!;
            await JsonSerializer.SerializeAsync(stream, await Task.Run(() => Run(request)));
        }
    }

    private Reply Run(Request request)
    {
        try
        {
            return new(JsonSerializer.SerializeToElement(request.Run(_station), CommandResults.Json), null, false);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return new(null, error.Message, error is InputException);
        }
    }

    private sealed record Address(int Port, byte[] Token);

    private sealed record Reply(JsonElement? Result, string? Error, bool IsBadInput);
}
