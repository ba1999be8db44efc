using System.Diagnostics;

namespace ChlEdge.Ground.Tests.Formats;

public sealed class MockErddap : IDisposable
{
    private readonly Process _server = Tool.Start(
        "/usr/bin/python3",
        Repository.At("tests/Ground.Tests/Formats/mock_erddap.py")
    );

    public MockErddap() =>
        Address =
            $"http://127.0.0.1:{_server.StandardOutput.ReadLine() ?? throw new IOException(_server.StandardError.ReadToEnd())}/erddap/";

    public string Address { get; }

    public void Dispose()
    {
        _server.StandardInput.Close();
        _server.Dispose();
    }
}
