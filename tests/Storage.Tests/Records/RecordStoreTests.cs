using ChlEdge.Storage.Disks;
using ChlEdge.Storage.Pages;
using ChlEdge.Storage.Records;
using ChlEdge.Text.Files;

namespace ChlEdge.Storage.Tests.Records;

public class RecordStoreTests
{
    private const string Name = "test.db";
    private const int Commits = 12;

    [Fact]
    public void A_cut_at_each_write_and_flush_in_turn_leaves_the_last_commit_or_the_next()
    {
        long operations = Work(new(new MemoryDisk(), 0)).Disk.Operations;
        Assert.True(operations > 50);
        for (long cut = 0; cut < operations; cut++)
        {
            (FaultyDisk disk, int durable) = Work(new(new MemoryDisk(), (ulong)cut) { CutAt = cut });
            disk.PowerOn();
            using var store = new RecordStore(disk, Name);

            Assert.Contains(Contents(store), new[] { Expected(durable), Expected(durable + 1) });
            Assert.Empty(store.SetAside);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void Failures_from_each_write_and_flush_in_turn_lose_nothing(int failures)
    {
        for (long first = 0, operations = Work(new(new MemoryDisk(), 0)).Disk.Operations; first < operations; first++)
        {
            (FaultyDisk disk, int durable) = Work(
                new(new MemoryDisk(), (ulong)first)
                {
                    Fails = operation => operation >= first && operation < first + failures,
                }
            );
            disk.Fails = _ => false;
            disk.PowerOn();
            using var store = new RecordStore(disk, Name);

            Assert.Contains(Contents(store), Enumerable.Range(durable, Commits + 1 - durable).Select(Expected));
            Assert.InRange(durable, Commits - failures, Commits);
        }
    }

    [Fact]
    public void Damage_never_gives_a_wrong_value_and_the_file_is_set_aside_as_it_was() => Seeded.Check(40, random =>
        {
            MemoryDisk disk = Filled(fold: true);
            byte[] file = disk.Files[Name].GetBuffer();
            int at = random.Next((int)disk.Files[Name].Length);
            bool isBlock = random.Next(2) == 0;
            file[at] ^= (byte)(1 << random.Next(8));
            file.AsSpan(at / 4096 * 4096, isBlock ? 4096 : 0).Clear();
            byte[] damaged = disk.Files[Name].ToArray();

            using var store = new RecordStore(disk, Name);
            store.CopyTo(Stream.Null);
            List<(long Number, byte[] Value)> found = store.Numbered("r/");

            Assert.All(found, record => Assert.Equal(Value(record.Number), record.Value));
            Assert.InRange(found.Count, isBlock ? 200 - 20 : 200 - 1, 200);
            Assert.Equal(damaged, disk.Files[store.SetAside.SingleOrDefault() ?? Name].ToArray()[..damaged.Length]);
            Assert.True(isBlock || store.SetAside.Count == 1);
            Assert.True(store.Commit());
        });

    [Fact]
    public void A_mutated_file_opens_and_holds_only_values_that_were_once_put()
    {
        var medium = new MemoryDisk();
        Work(new(medium, 0));
        string[] put = [.. Enumerable.Range(1, Commits).SelectMany(commits => Expected(commits).Split(' '))];

        (new Fuzz(_ => false) { Cases = 150 }).Check([medium.Files[Name].ToArray()], bytes =>
        {
            var disk = new MemoryDisk();
            disk.Open(Name).Write(0, bytes);
            using var store = new RecordStore(disk, Name);
            Assert.Empty(Contents(store).Split(' ', StringSplitOptions.RemoveEmptyEntries).Except(put));
        });
    }

    [Fact]
    public void Damage_in_the_middle_of_the_log_is_noticed_and_later_records_are_recovered()
    {
        MemoryDisk disk = Filled(fold: false);
        disk.Files[PageFile.LogName(Name)]
            .GetBuffer()
            .AsSpan((int)disk.Files[PageFile.LogName(Name)].Length / 2 / 4096 * 4096, 4096)
            .Clear();
        using var store = new RecordStore(disk, Name);

        Assert.Equal([$"{Name}.damaged-1"], store.SetAside);
        Assert.True(disk.Exists($"{Name}.damaged-1.redo"));
        Assert.InRange(store.Numbered("r/").Count, 170, 199);
        Assert.Equal(Value(199), store.Get(RecordStore.Key("r/", 199)));
    }

    [Fact]
    public void A_cut_at_each_step_of_recovery_still_recovers()
    {
        for (long cut = 0; ; cut++)
        {
            MemoryDisk medium = Filled(fold: true, records: 20);
            medium.Files[Name].GetBuffer()[100] ^= 1;
            var disk = new FaultyDisk(medium, (ulong)cut) { CutAt = cut };
            bool wasCut = Record.Exception(() => new RecordStore(disk, Name).Dispose()) is PowerCutException;
            disk.PowerOn();
            using var store = new RecordStore(disk, Name);

            Assert.Equal(20, store.Numbered("r/").Count);
            Assert.True(medium.Exists($"{Name}.damaged-1"));
            if (!wasCut)
            {
                Assert.True(cut > 10);
                return;
            }
        }
    }

    [Fact]
    public void A_damaged_store_on_a_read_only_card_is_recovered_into_memory()
    {
        MemoryDisk medium = Filled(fold: true);
        medium.Files[Name].GetBuffer()[100] ^= 1;
        using var store = new RecordStore(new FaultyDisk(medium, 0) { Fails = _ => true }, Name);
        store.Put("new", [1]);

        Assert.False(store.Commit());
        Assert.Equal(200, store.Numbered("r/").Count);
        Assert.Equal([1], store.Get("new"));
    }

    [Fact]
    public void A_folder_has_one_user_at_a_time_and_its_file_is_a_LiteDB_database_for_its_owner_alone()
    {
        using var scratch = new Scratch();
        using (var disk = new FolderDisk(scratch.Folder))
        {
            using var store = new RecordStore(disk, Name);
            store.Put("greeting", [1, 2, 3]);
            store.Commit();
            store.Fold();
            Assert.Throws<FolderBusyException>(() => new FolderDisk(scratch.Folder));
        }

        using var database = new LiteDB.LiteDatabase(
            new LiteDB.ConnectionString { Filename = scratch[Name], ReadOnly = true }
        );
        Assert.NotNull(database.GetCollection("records").FindById("greeting"));
        Assert.True(
            OperatingSystem.IsWindows()
                || File.GetUnixFileMode(scratch[Name]) == (UnixFileMode.UserRead | UnixFileMode.UserWrite)
        );
    }

    [Fact]
    public void A_store_from_a_later_version_is_refused_and_left_alone()
    {
        var disk = new MemoryDisk();
        using (var pages = new PageFile(disk, Name))
        {
            using var database = new Database(pages);
            database.Set([new(RecordStore.TallyKey, [RecordStore.Version + 1])], 1);
            database.Checkpoint();
            pages.Commit();
        }

        Assert.Contains(
            "later version",
            Assert.Throws<InputException>(() => new RecordStore(disk, Name)).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(2, disk.Files.Count);
    }

    private static byte[] Value(long seed)
    {
        var random = new Random((int)seed);
        byte[] value = new byte[seed % 50 == 3 ? 20_000 : random.Next(100, 400)];
        random.NextBytes(value);
        return value;
    }

    private static MemoryDisk Filled(bool fold, int records = 200)
    {
        var disk = new MemoryDisk();
        using var store = new RecordStore(disk, Name);
        foreach (int[] batch in Enumerable.Range(0, records).Chunk(10))
        {
            Array.ForEach(batch, number => store.Put(RecordStore.Key("r/", number), Value(number)));
            store.Commit();
        }

        if (fold)
        {
            store.Fold();
        }

        return disk;
    }

    /// <summary>Each commit adds a record, rewrites one and removes one.</summary>
    private static (string Key, byte[]? Value)[] Changes(int commit) =>
        [($"k/{commit}", Value(commit)), ("k/latest", Value(commit + 50)), ($"k/{commit - 4}", null)];

    private static string Expected(int commits) =>
        Describe(
            Enumerable
                .Range(1, commits)
                .SelectMany(Changes)
                .GroupBy(change => change.Key)
                .Select(key => key.Last())
                .Where(last => last.Value is not null)
                .Select(last => (last.Key, last.Value!))
        );

    private static string Contents(RecordStore store) => Describe(store.All("k/"));

    private static string Describe(IEnumerable<(string Key, byte[] Value)> records) =>
        string.Join(
            ' ',
            records
                .Select(record => $"{record.Key}={System.IO.Hashing.Crc32.HashToUInt32(record.Value)}")
                .Order(StringComparer.Ordinal)
        );

    /// <summary>Returns the last commit that the store said was durable.</summary>
    private static (FaultyDisk Disk, int Durable) Work(FaultyDisk disk)
    {
        int durable = 0;
        using var store = new RecordStore(disk, Name);
        try
        {
            for (int commit = 1; commit <= Commits; commit++)
            {
                Array.ForEach(Changes(commit), change => store.Put(change.Key, change.Value));
                durable = store.Commit() ? commit : durable;
                if (commit % 4 == 0)
                {
                    store.Fold();
                }
            }
        }
        catch (PowerCutException)
        {
            Assert.True(disk.IsOff);
        }

        return (disk, durable);
    }
}
