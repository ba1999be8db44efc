namespace ChlEdge.Numerics.Kernels;

/// <summary>A row-major matrix, or a window on one. Copies of the value share the numbers.</summary>
internal readonly struct Dense<T>
    where T : unmanaged
{
    private readonly T[] _values;
    private readonly int _offset;

    public Dense(int rows, int columns)
        : this(new T[checked(rows * columns)], rows, columns) { }

    public Dense(T[] values, int rows, int columns)
        : this(values, 0, rows, columns, columns)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        ArgumentOutOfRangeException.ThrowIfLessThan(values.LongLength, (long)rows * columns);
    }

    private Dense(T[] values, int offset, int rows, int columns, int stride)
    {
        _values = values;
        _offset = offset;
        Rows = rows;
        Columns = columns;
        Stride = stride;
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>Elements from the start of one row to the start of the next.</summary>
    public int Stride { get; }

    /// <summary>From the first element to the last. In a window, that includes what lies between its rows.</summary>
    public Span<T> Span => Rows == 0 || Columns == 0 ? [] : _values.AsSpan(_offset, ((Rows - 1) * Stride) + Columns);

    public Span<T> this[int row] => _values.AsSpan(_offset + (row * Stride), Columns);

    public ref T this[int row, int column] => ref _values[_offset + (row * Stride) + column];

    public Dense<T> Window(int row, int column, int rows, int columns)
    {
        if ((row | column | rows | columns) < 0 || row + rows > Rows || column + columns > Columns)
        {
            throw new ArgumentOutOfRangeException(nameof(rows), "The window leaves the matrix.");
        }

        return new(_values, _offset + (row * Stride) + column, rows, columns, Stride);
    }

    /// <summary>The leading square of the given size.</summary>
    public Dense<T> Corner(int size) => Window(0, 0, size, size);

    /// <summary>
    /// Overlapping windows on the first row, each one step further along. Combining them is a convolution.
    /// </summary>
    public Dense<T> Shifts(int count, int length)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)count + (uint)length - 1, (uint)Columns, nameof(count));
        return new(_values, _offset, count, length, 1);
    }

    public void Clear()
    {
        for (int row = 0; row < Rows; row++)
        {
            this[row].Clear();
        }
    }

    /// <summary>Zeroes one row and the column of the same number.</summary>
    public void ClearCross(int index)
    {
        this[index].Clear();
        for (int row = 0; row < Rows; row++)
        {
            this[row, index] = default;
        }
    }

    public void CopyTo(Dense<T> target)
    {
        for (int row = 0; row < Rows; row++)
        {
            this[row].CopyTo(target[row]);
        }
    }

    public Dense<T> Clone()
    {
        var copy = new Dense<T>(Rows, Columns);
        CopyTo(copy);
        return copy;
    }
}
