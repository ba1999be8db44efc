using System.Diagnostics;

namespace ChlEdge.Benchmarks;

/// <summary>A Python that stays open, so that a benchmark can time its statements beside ours. A round trip costs some tens of microseconds.</summary>
internal sealed class Numpy : IDisposable
{
    private const string Loop =
        "import sys, numpy as np\nfor line in sys.stdin:\n    exec(line.replace('\\0', '\\n'))\n    print(flush=True)";

    private readonly Process _python;

    /// <param name="threads">How many threads OpenBLAS may use. It picks its own best kernel.</param>
    public Numpy(int threads)
    {
        var start = new ProcessStartInfo("/usr/bin/python3", ["-c", Loop])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        start.Environment["OPENBLAS_NUM_THREADS"] = $"{threads}";
        start.Environment.Remove("OPENBLAS_CORETYPE");
        start.Environment.Remove("OPENBLAS_L2_SIZE");
        _python = Process.Start(start)!;
    }

    /// <summary>Runs statements that print nothing, and waits for their end.</summary>
    public void Run(string statements)
    {
        _python.StandardInput.WriteLine(statements.Replace('\n', '\0'));
        _ = _python.StandardOutput.ReadLine()
            ?? throw new InvalidOperationException(
                "Python failed. It needs Debian's python3-scipy and libopenblas0-pthread."
            );
    }

    public void Dispose()
    {
        _python.StandardInput.Close();
        _python.Dispose();
    }
}
