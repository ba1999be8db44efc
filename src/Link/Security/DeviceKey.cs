using System.Security.Cryptography;
using ChlEdge.Text.Files;

namespace ChlEdge.Link.Security;

/// <summary>
/// A device's secret. One half signs its messages. The other is its password, so a broker learns nothing that can sign.
/// </summary>
internal sealed class DeviceKey(byte[] secret)
{
    public const int Bytes = 2 * SipHash.KeyBytes;

    public ReadOnlySpan<byte> Secret => secret;

    public string BrokerPassword => Convert.ToHexStringLower(secret.AsSpan(SipHash.KeyBytes));

    /// <summary>What its file holds.</summary>
    public string FileText => Convert.ToHexStringLower(secret);

    public static DeviceKey Generate() => new(RandomNumberGenerator.GetBytes(Bytes));

    public static DeviceKey Load(string path) =>
        SecretFile.Read(path) is { Length: 2 * Bytes } text && text.All(char.IsAsciiHexDigit)
            ? new(Convert.FromHexString(text))
            : throw new InputException(
                $"{path} is not a device's key, which is {2 * Bytes} hexadecimal digits. "
                    + "'chledge device add' writes one."
            );

    public void Save(string path) => SecretFile.Write(path, FileText);

    public ulong Sign(ReadOnlySpan<byte> message) => SipHash.Tag(secret.AsSpan(0, SipHash.KeyBytes), message);
}
