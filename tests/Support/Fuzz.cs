using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace ChlEdge.Tests.Support;

/// <summary>
/// Feeds a parser mutations of good inputs. It must accept or refuse each, without hanging or allocating past a bound.
/// Every run tries the same cases. With CHLEDGE_FUZZ_SECONDS, which eng/fuzz.sh sets, it goes on with new ones for that long.
/// </summary>
/// <param name="IsRefusal">Whether an exception is the parser's proper way of refusing.</param>
internal sealed record Fuzz(Func<Exception, bool> IsRefusal)
{
    private static readonly TimeSpan Hang = TimeSpan.FromMinutes(1);
    private static readonly string[] Words =
    [
        "",
        "-",
        "0",
        "-1",
        "NaN",
        "1e999",
        "99999999999999999999",
        "2147483648",
        ",",
        "\t",
        "\n",
        "\r",
        "\"",
        "\0",
        "*",
        "$",
        "[[[[",
        "\uFEFF",
        "\u2212",
    ];
    private static readonly byte[][] Integers =
    [
        [0],
        [0x7F],
        [0x80],
        [0xFF],
        [0, 0, 0, 0],
        [0xFF, 0xFF, 0xFF, 0xFF],
        [0x7F, 0xFF, 0xFF, 0xFF],
        [0xFF, 0xFF, 0xFF, 0x7F],
        [0, 0, 0, 0, 0, 0, 0, 0],
    ];

    public int Cases { get; init; } = 500;

    /// <summary>The most that one case may allocate on the parser's thread.</summary>
    public long MostBytes { get; init; } = 64 << 20;

    /// <summary>Mends a mutation's checksum, so that it gets as far as the parser proper.</summary>
    public Func<byte[], byte[]> Repair { get; init; } = bytes => bytes;

    public static Fuzz RefusedBy<TException>() => new(error => error is TException);

    /// <summary>The samples must parse as they are. An input that fails is saved under artifacts/fuzz.</summary>
    public void Check(IReadOnlyList<byte[]> samples, Action<byte[]> parse)
    {
        samples.ToList().ForEach(parse);
        var longer = TimeSpan.FromSeconds(
            double.Parse(
                Environment.GetEnvironmentVariable("CHLEDGE_FUZZ_SECONDS") ?? "0",
                CultureInfo.InvariantCulture
            )
        );
        byte[] input = [];
        string? fault = null;
        int done = 0;
        var worker = new Thread(() =>
        {
            for (
                var elapsed = Stopwatch.StartNew();
                fault is null && (done < Cases || elapsed.Elapsed < longer);
                Interlocked.Increment(ref done)
            )
            {
                Random random = done < Cases ? new(done) : Random.Shared;
                fault = Try(parse, input = Repair(Mutate(samples, random)));
            }
        });
        worker.IsBackground = true;
        worker.Start();
        for (int seen = -1; !worker.Join(Hang) && fault is null; seen = Volatile.Read(ref done))
        {
            fault = seen == Volatile.Read(ref done) ? "hung" : null;
        }

        if (fault is not null)
        {
            string path = Path.Combine(
                Directory.CreateDirectory(Repository.At("artifacts/fuzz")).FullName,
                Path.GetRandomFileName()
            );
            File.WriteAllBytes(path, input);
            Assert.Fail($"On the input saved as {path}, the parser {fault}");
        }
    }

    private static byte[] Mutate(IReadOnlyList<byte[]> samples, Random random)
    {
        List<byte> bytes = [.. samples[random.Next(samples.Count)]];
        for (int left = 1 + random.Next(1 << random.Next(4)); left > 0 && bytes.Count > 0; left--)
        {
            // Headers decide the most, so half of the changes fall near the start.
            int at = random.Next(random.Next(2) == 0 ? bytes.Count : Math.Min(bytes.Count, 16 << random.Next(7)));
            int run = Math.Min(bytes.Count - at, 1 + random.Next(1 << random.Next(7)));
            byte[] other = samples[random.Next(samples.Count)],
                integer = Integers[random.Next(Integers.Length)];
            (int removed, IEnumerable<byte> added) = random.Next(9) switch
            {
                0 or 1 => (1, [(byte)(bytes[at] ^ (1 << random.Next(8)))]),
                2 => (run, random.GetItems<byte>([.. Enumerable.Range(0, 256).Select(value => (byte)value)], run)),
                3 => (Math.Min(integer.Length, bytes.Count - at), integer),
                4 => (Math.Min(run, 8), Encoding.UTF8.GetBytes(Words[random.Next(Words.Length)])),
                5 => (run, []),
                6 => (0, Enumerable.Repeat(bytes.GetRange(at, run), 1 << random.Next(8)).SelectMany(copy => copy)),
                7 => (run, other.Skip(random.Next(other.Length)).Take(run)),
                _ => (bytes.Count - at, []),
            };
            bytes.RemoveRange(at, removed);
            bytes.InsertRange(at, added);
        }

        return [.. bytes];
    }

    private string? Try(Action<byte[]> parse, byte[] input)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            parse(input);
        }
        catch (Exception error)
        {
            if (!IsRefusal(error))
            {
                return $"threw {error}";
            }
        }

        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        return allocated > MostBytes ? $"allocated {allocated} bytes" : null;
    }
}
