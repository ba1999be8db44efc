using System.Security.Cryptography;
using System.Text;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Security;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Station.Brokers;

/// <summary>What one client of the embedded broker may do. Only the station ever publishes downward or JSON.</summary>
internal sealed record BrokerRights(Func<string, bool> MayPublish, Func<string, bool> MaySubscribe);

/// <summary>Who may use the embedded broker.</summary>
/// <param name="keyOf">The key of an enrolled device.</param>
/// <param name="folder">Where the passwords of the gateway and of readers are kept.</param>
/// <param name="isLoopback">Whether only this machine can connect, and so needs no password.</param>
internal sealed class BrokerAccess(Func<string, DeviceKey?> keyOf, string folder, bool isLoopback)
{
    /// <summary>Carries the messages of any device. No device's name starts with an underscore.</summary>
    public const string Gateway = "_gateway";

    /// <summary>Reads the decoded JSON, as a dashboard does.</summary>
    public const string Reader = "_reader";

    private readonly string _gatewayPassword = Password(folder, "gateway.password");
    private readonly string _readerPassword = Password(folder, "reader.password");

    /// <summary>A client's rights, or null if it is not let in.</summary>
    public BrokerRights? Admit(string clientId, string? user, string? password)
    {
        // A second connection under a client's id ends the first, so a device's name is an id for that device alone.
        if (keyOf(clientId) is not null && user != clientId)
        {
            return null;
        }

        return user switch
        {
            null or "" when isLoopback => new(IsUp, _ => true),
            Gateway when Matches(password, _gatewayPassword) => new(IsUp, filter =>
                filter == Topics.EveryDown || Topics.DeviceOf(filter, "down") is not null
            ),
            Reader when Matches(password, _readerPassword) => new(
                _ => false,
                filter => filter.Split('/') is ["chledge", _, "json", _]
            ),
            _ when user == clientId && keyOf(user) is { } key && Matches(password, key.BrokerPassword) => new(
                topic => topic == Topics.Up(user),
                filter => filter == Topics.Down(user)
            ),
            _ => null,
        };
    }

    private static bool IsUp(string topic) => Topics.DeviceOf(topic, "up") is not null;

    private static bool Matches(string? given, string password) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given ?? ""), Encoding.UTF8.GetBytes(password));

    private static string Password(string folder, string name)
    {
        string path = Path.Combine(folder, name);
        if (!File.Exists(path) || SecretFile.Read(path).Length == 0)
        {
            SecretFile.Write(path, RandomNumberGenerator.GetHexString(32, lowercase: true));
        }

        return SecretFile.Read(path);
    }
}
