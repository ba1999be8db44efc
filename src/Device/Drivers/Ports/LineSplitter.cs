using System.Text;

namespace ChlEdge.Device.Drivers.Ports;

/// <summary>
/// Cuts bytes into lines at CR or LF. A line past the limit is dropped whole, so noise takes no memory.
/// </summary>
internal sealed class LineSplitter(int longest)
{
    private readonly byte[] _line = new byte[longest];
    private int _length;
    private bool _overflowed;

    /// <summary>Hands on each line that the bytes complete, and says whether any was understood.</summary>
    public bool Split(ReadOnlySpan<byte> bytes, Func<string, bool> understand)
    {
        bool understood = false;
        foreach (byte next in bytes)
        {
            if (next is (byte)'\r' or (byte)'\n')
            {
                understood |= _length > 0 && !_overflowed && understand(Encoding.Latin1.GetString(_line, 0, _length));
                Reset();
            }
            else if (_length < longest)
            {
                _line[_length++] = next;
            }
            else
            {
                _overflowed = true;
            }
        }

        return understood;
    }

    /// <summary>Forgets half a line, which must not be joined to what comes after a break.</summary>
    public void Reset()
    {
        _length = 0;
        _overflowed = false;
    }
}
