using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ChlEdge.Numerics.Kernels;

/// <summary>Which operand of a product is read transposed.</summary>
internal enum Transpose
{
    None,
    Left,
    Right,
}

/// <summary>The matrix product, for float or double, on one thread and without allocating.</summary>
internal static unsafe class MatrixProduct
{
    // A tile of 6 rows by 2 vectors keeps 12 sums, 2 loads and a broadcast in AVX2's 16 registers.
    private const int TileRows = 6;

    // A packed panel of the right operand stays in L1, and a block of the left one in L2.
    private const int Depth = 192;
    private const int BlockRows = 64 * TileRows;

    /// <summary>Returns left * right.</summary>
    public static Dense<T> Of<T>(Dense<T> left, Dense<T> right, Transpose transpose = Transpose.None)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var result = new Dense<T>(
            transpose == Transpose.Left ? left.Columns : left.Rows,
            transpose == Transpose.Right ? right.Rows : right.Columns
        );
        Add(result, T.One, left, right, transpose);
        return result;
    }

    /// <summary>target += scale * left * right. The target must not overlap an operand.</summary>
    public static void Add<T>(
        Dense<T> target,
        T scale,
        Dense<T> left,
        Dense<T> right,
        Transpose transpose = Transpose.None
    )
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (int rows, int inner) = transpose == Transpose.Left ? (left.Columns, left.Rows) : (left.Rows, left.Columns);
        (int rightInner, int columns) =
            transpose == Transpose.Right ? (right.Columns, right.Rows) : (right.Rows, right.Columns);
        if (inner != rightInner || rows != target.Rows || columns != target.Columns)
        {
            throw new ArgumentException(
                $"Cannot add {rows} x {inner} times {rightInner} x {columns} to {target.Rows} x {target.Columns}."
            );
        }

        fixed (
            T* a = left.Span,
                b = right.Span,
                c = target.Span
        )
        {
            var x = new Operand<T>(a, left.Stride, transpose == Transpose.Left);
            var y = new Operand<T>(b, right.Stride, transpose == Transpose.Right);
            var z = new Operand<T>(c, target.Stride, transposed: false);
            if (Vector512.IsHardwareAccelerated)
            {
                Kernel<WideLanes<T>, Vector512<T>, T>.Run(z, scale, x, y, rows, columns, inner);
            }
            else
            {
                Kernel<Lanes<T>, Vector<T>, T>.Run(z, scale, x, y, rows, columns, inner);
            }
        }
    }

    private readonly struct Operand<T>(T* start, int stride, bool transposed)
        where T : unmanaged
    {
        public nint Down { get; } = transposed ? 1 : stride;

        public nint Across { get; } = transposed ? stride : 1;

        public T* At(int row, int column) => start + (row * Down) + (column * Across);
    }

    [SkipLocalsInit]
    private static class Kernel<TLanes, TVector, T>
        where TLanes : ILanes<TVector, T>
        where TVector : unmanaged
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        private static int Width => 2 * TLanes.Count;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static void Run(Operand<T> c, T scale, Operand<T> a, Operand<T> b, int rows, int columns, int inner)
        {
            const int CacheLine = 64;
            byte* memory = stackalloc byte[((Depth + TileRows) * Width * sizeof(T)) + CacheLine];
            T* panel = (T*)(((nint)memory + CacheLine - 1) & -CacheLine);
            T* edge = panel + (Depth * Width);
            for (int k = 0; k < inner; k += Depth)
            {
                int depth = Math.Min(Depth, inner - k);
                for (int top = 0; top < rows; top += BlockRows)
                {
                    int bottom = Math.Min(rows, top + BlockRows);
                    for (int column = 0; column < columns; column += Width)
                    {
                        int width = Math.Min(Width, columns - column);
                        Pack(b.At(k, column), b.Down, b.Across, depth, width, panel);
                        for (int row = top; row < bottom; row += TileRows)
                        {
                            int height = Math.Min(TileRows, bottom - row);
                            if (height == TileRows && width == Width)
                            {
                                Tile(
                                    c.At(row, column),
                                    c.Down,
                                    scale,
                                    a.At(row, k),
                                    a.Down,
                                    a.Across,
                                    height,
                                    panel,
                                    depth
                                );
                                continue;
                            }

                            Copy(c.At(row, column), c.Down, edge, Width, height, width, clearRest: true);
                            Tile(edge, Width, scale, a.At(row, k), a.Down, a.Across, height, panel, depth);
                            Copy(edge, Width, c.At(row, column), c.Down, height, width, clearRest: false);
                        }
                    }
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void Pack(T* source, nint down, nint across, int depth, int width, T* panel)
        {
            if (across == 1 && width == Width)
            {
                for (int k = 0; k < depth; k++, source += down, panel += Width)
                {
                    TLanes.Store(TLanes.Load(source), panel);
                    TLanes.Store(TLanes.Load(source + TLanes.Count), panel + TLanes.Count);
                }

                return;
            }

            if (width < Width)
            {
                new Span<T>(panel, depth * Width).Clear();
            }

            for (int column = 0; column < width; column++, source += across)
            {
                for (int k = 0; k < depth; k++)
                {
                    panel[(k * Width) + column] = source[k * down];
                }
            }
        }

        private static void Copy(
            T* source,
            nint sourceDown,
            T* target,
            nint targetDown,
            int height,
            int width,
            bool clearRest
        )
        {
            if (clearRest)
            {
                new Span<T>(target, TileRows * Width).Clear();
            }

            for (int row = 0; row < height; row++)
            {
                new Span<T>(source + (row * sourceDown), width).CopyTo(new Span<T>(target + (row * targetDown), width));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private static void Tile(
            T* c,
            nint cDown,
            T scale,
            T* a,
            nint down,
            nint across,
            int height,
            T* panel,
            int depth
        )
        {
            // Rows past the bottom edge repeat the last real one; the caller drops their sums.
            int last = height - 1;
            nint r1 = Math.Min(1, last) * down,
                r2 = Math.Min(2, last) * down,
                r3 = Math.Min(3, last) * down;
            nint r4 = Math.Min(4, last) * down,
                r5 = last * down;
            TVector s00 = default,
                s01 = default,
                s10 = default,
                s11 = default,
                s20 = default,
                s21 = default;
            TVector s30 = default,
                s31 = default,
                s40 = default,
                s41 = default,
                s50 = default,
                s51 = default;
            for (T* end = panel + (depth * Width); panel < end; panel += Width, a += across)
            {
                TVector b0 = TLanes.Load(panel),
                    b1 = TLanes.Load(panel + TLanes.Count);
                Step(a[0], b0, b1, ref s00, ref s01);
                Step(a[r1], b0, b1, ref s10, ref s11);
                Step(a[r2], b0, b1, ref s20, ref s21);
                Step(a[r3], b0, b1, ref s30, ref s31);
                Step(a[r4], b0, b1, ref s40, ref s41);
                Step(a[r5], b0, b1, ref s50, ref s51);
            }

            TVector factor = TLanes.Broadcast(scale);
            Deposit(c, factor, s00, s01);
            Deposit(c + cDown, factor, s10, s11);
            Deposit(c + (2 * cDown), factor, s20, s21);
            Deposit(c + (3 * cDown), factor, s30, s31);
            Deposit(c + (4 * cDown), factor, s40, s41);
            Deposit(c + (5 * cDown), factor, s50, s51);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Step(T a, TVector b0, TVector b1, ref TVector sum0, ref TVector sum1)
        {
            TVector factor = TLanes.Broadcast(a);
            sum0 = TLanes.MultiplyAdd(factor, b0, sum0);
            sum1 = TLanes.MultiplyAdd(factor, b1, sum1);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Deposit(T* row, TVector factor, TVector sum0, TVector sum1)
        {
            TLanes.Store(TLanes.MultiplyAdd(factor, sum0, TLanes.Load(row)), row);
            TLanes.Store(TLanes.MultiplyAdd(factor, sum1, TLanes.Load(row + TLanes.Count)), row + TLanes.Count);
        }
    }
}
