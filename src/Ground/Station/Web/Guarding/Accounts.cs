using System.Text.Json;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Station.Web.Guarding;

/// <summary>The accounts in a station's folder. A running station sees a change at its next request.</summary>
internal sealed class Accounts(string folder)
{
    private const int Version = 1;

    private readonly string _path = Path.Combine(folder, "users.json");
    private Loaded? _loaded;

    public IReadOnlyList<Account> All
    {
        get
        {
            var file = new FileInfo(_path);
            if (!file.Exists)
            {
                return [];
            }

            return (
                _loaded is { } loaded && loaded.Stamp == (file.LastWriteTimeUtc, file.Length)
                    ? loaded
                    : _loaded = new((file.LastWriteTimeUtc, file.Length), Read())
            ).Accounts;
        }
    }

    public Account? Find(string name) =>
        All.FirstOrDefault(account => account.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Adds an account, in place of any of that name.</summary>
    public void Put(Account account) => Write([.. All.Except([Find(account.Name) ?? account]), account]);

    public void Remove(string name) =>
        Write([
            .. All.Except([
                Find(name) ?? throw new InputException($"there is no user '{name}'. 'chledge user list' names them."),
            ]),
        ]);

    private Account[] Read()
    {
        try
        {
            return
                JsonSerializer.Deserialize<Stored>(SecretFile.Read(_path), ApiJson.Options)
                    is { Version: Version } stored
                ? stored.Users
                : throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{_path} is damaged, or comes from a later ChlEdge. Move it away, and add the users again.",
                error
            );
        }
    }

    private void Write(Account[] users) =>
        SecretFile.Write(_path, JsonSerializer.Serialize(new Stored(Version, users), ApiJson.Options));

    private sealed record Stored(int Version, Account[] Users);

    private sealed record Loaded((DateTime Written, long Bytes) Stamp, Account[] Accounts);
}
