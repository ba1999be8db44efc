using System.Text;
using ChlEdge.Link.Delivery;
using ChlEdge.Link.Security;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Station.Operations;

/// <summary>
/// The files that a new device needs. The key is written before it is enrolled, so the station never trusts one that
/// was lost.
/// </summary>
internal static class DeviceKit
{
    public const string KeyFile = "device.key";
    public const string ConfigurationFile = "device.toml";

    /// <summary>Writes the files of a device into a folder, and takes them back if it cannot be enrolled.</summary>
    public static async Task<T> WriteAsync<T>(
        string folder,
        string name,
        string kind,
        BrokerAddress? broker,
        Func<DeviceKey, Task<T>> enrol
    )
    {
        Dictionary<string, byte[]> files = new()
        {
            [Path.Combine(folder, ConfigurationFile)] = Encoding.UTF8.GetBytes(DeviceTemplate.Text(kind, name, broker)),
        };
        if (broker?.CaFile is { } authority)
        {
            files[Path.Combine(folder, "ca.pem")] = InputFile.ReadAll(authority, 1 << 20);
        }

        if (files.Keys.Append(Path.Combine(folder, KeyFile)).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new InputException($"{taken} exists, and may belong to a device at sea. Give another --out.");
        }

        bool isNewFolder = !Directory.Exists(folder);
        try
        {
            files.ToList().ForEach(file => OutputFile.WriteBytes(file.Key, file.Value));
            return await WriteKeyAsync(Path.Combine(folder, KeyFile), enrol);
        }
        catch (InputException)
        {
            files.Keys.ToList().ForEach(File.Delete);
            if (isNewFolder)
            {
                Directory.Delete(folder);
            }

            throw;
        }
    }

    /// <summary>Writes a new key where none is, and takes it back if the station refuses it.</summary>
    public static async Task<T> WriteKeyAsync<T>(string path, Func<DeviceKey, Task<T>> enrol)
    {
        DeviceKey key = Path.Exists(path)
            ? throw new InputException($"{path} exists. Give another --out, or move the old key away.")
            : DeviceKey.Generate();
        key.Save(path);
        try
        {
            return await enrol(key);
        }
        catch (InputException)
        {
            File.Delete(path);
            throw;
        }
    }
}
