using System.Buffers.Binary;
using ChlEdge.Storage.Pages;
using LiteDB;
using LiteDB.Engine;

namespace ChlEdge.Storage.Records;

/// <summary>
/// Records as LiteDB documents in a <see cref="PageFile"/>. Damage shows as an exception of any kind.
/// </summary>
internal sealed class Database(PageFile pages) : IDisposable
{
    private const string Collection = "records";
    private const string Field = "v";

    // A document's index entry and framing, besides its key and its value.
    private const int OverheadBytes = 64;

    // The file is atomic by itself, so LiteDB's own log need not outlive a commit.
    private readonly LiteEngine _engine = new(
        new EngineSettings
        {
            DataStream = new PageStream(pages),
            LogStream = new MemoryStream(),
            Collation = Collation.Binary,
        }
    );

    /// <summary>How many pages a file should have, by the number of the last that its first page gives.</summary>
    public static int PagesNamedBy(ReadOnlySpan<byte> header) =>
        BinaryPrimitives.ReadInt32LittleEndian(header[64..]) + 1;

    public byte[]? Get(string key)
    {
        if (Find(key, 0) is not { } framed)
        {
            return null;
        }

        RecordPart first = Checked(framed, key);
        using var value = new MemoryStream();
        for (int index = 0; index < first.Count; index++)
        {
            RecordPart part = index == 0 ? first : Checked(Find(key, index), key);
            value.Write(
                part.Commit == first.Commit
                    ? part.Bytes.Span
                    : throw new InvalidDataException($"the parts of record {key} do not belong together")
            );
        }

        return value.ToArray();
    }

    /// <summary>The records whose keys start with a prefix, in order from a key on.</summary>
    public List<(string Key, byte[] Value)> All(string prefix, string from)
    {
        List<RecordPart> firsts = [];
        using (
            IBsonDataReader reader = _engine.Query(
                Collection,
                new Query { Where = { Query.Between("_id", from, prefix + '~') } }
            )
        )
        {
            while (reader.Read())
            {
                firsts.Add(Checked(reader.Current[Field].AsBinary, prefix));
            }
        }

        return
        [
            .. firsts
                .Where(part => part.Index == 0)
                .Select(part => (part.Key, part.Count == 1 ? part.Bytes.ToArray() : Get(part.Key)!)),
        ];
    }

    /// <summary>Replaces records, or removes those without a value, and returns how much more room they take.</summary>
    public long Set(IEnumerable<KeyValuePair<string, byte[]?>> records, long commit)
    {
        List<BsonValue> removed = [];
        List<BsonDocument> written = [];
        long growth = 0;
        foreach ((string key, byte[]? value) in records)
        {
            byte[]? first = Find(key, 0);
            int oldCount = first is null ? 0 : Checked(first, key).Count;
            int count = value is null ? 0 : Math.Max(1, (value.Length + RecordPart.MaxBytes - 1) / RecordPart.MaxBytes);
            for (int index = 0; index < Math.Max(count, oldCount); index++)
            {
                string id = RecordPart.Id(key, index);
                int start = index * RecordPart.MaxBytes;
                byte[]? old = index switch
                {
                    0 => first,
                    _ when index < oldCount => Find(key, index),
                    _ => null,
                };
                byte[]? framed =
                    index < count
                        ? new RecordPart(
                            key,
                            commit,
                            index,
                            count,
                            value.AsMemory(start, Math.Min(RecordPart.MaxBytes, value!.Length - start))
                        ).Encode()
                        : null;
                if (old is not null && (framed is null || framed.Length > old.Length))
                {
                    removed.Add(id);
                }

                if (framed is not null)
                {
                    written.Add(new() { ["_id"] = id, [Field] = framed });
                }

                growth += Room(id, framed) - Room(id, old);
            }
        }

        _engine.BeginTrans();
        _engine.Delete(Collection, removed);
        _engine.Upsert(Collection, written, BsonAutoId.ObjectId);
        _engine.Commit();
        return growth;
    }

    /// <summary>Hands what has been set to the page file.</summary>
    public void Checkpoint() => _engine.Checkpoint();

    public void Dispose() => _engine.Dispose();

    private static int Room(string id, byte[]? framed) =>
        framed is null ? 0 : framed.Length + (2 * id.Length) + OverheadBytes;

    private static RecordPart Checked(byte[]? framed, string key) =>
        RecordPart.Decode(framed) ?? throw new InvalidDataException($"record {key} does not match its checksum");

    private byte[]? Find(string key, int index)
    {
        using IBsonDataReader reader = _engine.Query(
            Collection,
            new Query { Where = { BsonExpression.Create("_id = @0", RecordPart.Id(key, index)) } }
        );
        return reader.Read() ? reader.Current[Field].AsBinary : null;
    }
}
