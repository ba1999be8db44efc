using ChlEdge.Storage.Records;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Station.Core;

// Copying the store out and back while messages keep coming.
internal sealed partial class GroundStation
{
    /// <summary>Writes the store as it stands between two commits. It holds the devices' keys, so only its owner can read it.</summary>
    public void Backup(string path) =>
        Transact(
            () =>
            {
                SecretFile.Write(path, _store.CopyTo);
                return true;
            },
            mustSave: false
        );

    /// <summary>Goes back to a backup, and returns the name that the present store is kept under.</summary>
    /// <remarks>
    /// The present keys and revocations stand, and so does the memory of messages seen, so nothing refused becomes good
    /// again. The backup's pending commands expire. Each device is asked for its readings since the backup.
    /// </remarks>
    public string Restore(string path)
    {
        using var backup = new StoreSnapshot(path);
        return backup.Has(Mark)
            ? Transact(() =>
            {
                Dictionary<string, byte[]> present = _store
                    .All(Enrolment.Prefix)
                    .Concat(_store.All("session/"))
                    .ToDictionary();
                _store.Replace(
                    backup
                        .Records()
                        .Where(record => !present.ContainsKey(record.Key))
                        .Concat(present.Select(record => (record.Key, record.Value))),
                    "replaced"
                );
                Load();
                foreach (DeviceState device in _devices.Values)
                {
                    device.Commands.Expire(Now, all: true);
                }

                _store.Commit();
                Reload(onlyLater: true);
                _changes.AddRange(_devices.Values.Select(device => new Change(device.Name, ViewOf(device))));
                return _store.SetAside[^1];
            })
            : throw new InputException($"{path} is not a station's backup. 'chledge backup' writes one.");
    }
}
