using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using ChlEdge.Ground.Formats.Writing;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations.Requests;
using ChlEdge.Storage.Disks;
using ChlEdge.Text.Files;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Station.Hosting;

/// <summary>
/// Has a request done by the station that is running on a folder or, if none is, on the folder itself.
/// </summary>
internal static class LocalControlClient
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan RetryEvery = TimeSpan.FromMilliseconds(100);

    public static async Task<JsonElement> AskAsync(
        string folder,
        StationRequest request,
        ILogger log,
        CancellationToken cancel
    )
    {
        if (
            request is not (EnrolDevice or RestoreBackup)
            && !File.Exists(Path.Combine(folder, GroundStation.StoreName))
        )
        {
            throw new InputException($"{folder} holds no station. Give the --data that 'chledge station' runs with.");
        }

        // A station that is starting, or another command, has the folder but does not listen.
        long deadlineMs = Environment.TickCount64 + (long)Patience.TotalMilliseconds;
        while (true)
        {
            try
            {
                return AnswerFromFolder(folder, request, log);
            }
            catch (FolderBusyException) when (Environment.TickCount64 < deadlineMs)
            {
                if (await TrySendAsync(Path.Combine(folder, LocalControlServer.FileName), request, cancel) is { } reply)
                {
                    return ResultOf(reply);
                }
            }

            await Task.Delay(RetryEvery, cancel);
        }
    }

    private static JsonElement AnswerFromFolder(string folder, StationRequest request, ILogger log)
    {
        using var disk = new FolderDisk(folder);
        using var station = new GroundStation(disk, TimeProvider.System, log);
        return station.Problem is null || request is WriteBackup
            ? JsonSerializer.SerializeToElement(request.Answer(station), ResultJson.Options)
            : throw new JobException($"{folder} cannot be written: {station.Problem}");
    }

    private static JsonElement ResultOf(LocalControlServer.Reply reply) =>
        reply switch
        {
            { Error: { } error, IsBadInput: true } => throw new InputException(error),
            { Error: { } error } => throw new JobException(error),
            _ => reply.Result!.Value,
        };

    /// <summary>Returns null if no station is listening.</summary>
    private static async Task<LocalControlServer.Reply?> TrySendAsync(
        string addressPath,
        StationRequest request,
        CancellationToken cancel
    )
    {
        using var client = new TcpClient();
        LocalControlServer.Address address;
        try
        {
            address = JsonSerializer.Deserialize<LocalControlServer.Address>(SecretFile.Read(addressPath))!;
            await client.ConnectAsync(IPAddress.Loopback, address.Port, cancel);
        }
        catch (Exception error)
            when (error is SocketException || (error is InputException && !File.Exists(addressPath)))
        {
            return null;
        }

        NetworkStream stream = client.GetStream();
        await stream.WriteAsync(address.Token, cancel);
        await JsonSerializer.SerializeAsync(stream, request, cancellationToken: cancel);
        client.Client.Shutdown(SocketShutdown.Send);
        try
        {
            return await JsonSerializer.DeserializeAsync<LocalControlServer.Reply>(stream, cancellationToken: cancel);
        }
        catch (JsonException error)
        {
            throw new JobException("the station stopped before it answered. Check whether this was done.", error);
        }
    }
}
