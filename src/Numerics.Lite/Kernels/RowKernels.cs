using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace ChlEdge.Numerics.Kernels;

/// <summary>Matrix-vector operations, arranged so that every inner loop runs along a row.</summary>
internal static unsafe class RowKernels
{
    /// <summary>
    /// target += sum of weights[i] * rows[i]. For a symmetric matrix this is its product with the weights.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddCombination<T>(Span<T> target, ReadOnlySpan<T> weights, Dense<T> rows)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (target.Length != rows.Columns || weights.Length != rows.Rows)
        {
            throw new ArgumentException("The vectors do not fit the matrix.");
        }

        int lanes = Vector<T>.Count,
            count = weights.Length,
            column = 0;
        nint stride = rows.Stride;
        fixed (
            T* y = target,
                x = weights,
                matrix = rows.Span
        )
        {
            // Four independent sums hide the latency of a multiply-add.
            for (; column + (4 * lanes) <= target.Length; column += 4 * lanes)
            {
                T* row = matrix + column,
                    sum = y + column;
                Vector<T> s0 = Vector.Load(sum),
                    s1 = Vector.Load(sum + lanes);
                Vector<T> s2 = Vector.Load(sum + (2 * lanes)),
                    s3 = Vector.Load(sum + (3 * lanes));
                for (int i = 0; i < count; i++, row += stride)
                {
                    var weight = new Vector<T>(x[i]);
                    s0 = Lanes<T>.MultiplyAdd(weight, Vector.Load(row), s0);
                    s1 = Lanes<T>.MultiplyAdd(weight, Vector.Load(row + lanes), s1);
                    s2 = Lanes<T>.MultiplyAdd(weight, Vector.Load(row + (2 * lanes)), s2);
                    s3 = Lanes<T>.MultiplyAdd(weight, Vector.Load(row + (3 * lanes)), s3);
                }

                s0.Store(sum);
                s1.Store(sum + lanes);
                s2.Store(sum + (2 * lanes));
                s3.Store(sum + (3 * lanes));
            }

            for (; column + lanes <= target.Length; column += lanes)
            {
                (Vector.Load(y + column) + Strip(x, count, matrix + column, stride)).Store(y + column);
            }

            if (column < target.Length && column > 0)
            {
                // One more strip, moved back to end at the edge, serves the columns that are left.
                int start = target.Length - lanes;
                Vector<T> sums = Strip(x, count, matrix + start, stride);
                for (; column < target.Length; column++)
                {
                    y[column] += sums[column - start];
                }
            }

            for (; column < target.Length; column++)
            {
                for (int i = 0; i < count; i++)
                {
                    y[column] += x[i] * matrix[(i * stride) + column];
                }
            }
        }
    }

    /// <summary>matrix += v v', or minus. A symmetric matrix stays symmetric to the last bit.</summary>
    public static void AddOuter<T>(Dense<T> matrix, ReadOnlySpan<T> v, bool subtract = false)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (int i = 0; i < v.Length; i++)
        {
            TensorPrimitives.MultiplyAdd(v, subtract ? -v[i] : v[i], matrix[i], matrix[i]);
        }
    }

    /// <summary>
    /// matrix += u v' + v u'. The products are not fused, so a symmetric matrix stays symmetric to the last bit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddOuterBothWays<T>(Dense<T> matrix, ReadOnlySpan<T> u, ReadOnlySpan<T> v)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        fixed (
            T* us = u[..v.Length],
                vs = v
        )
        {
            for (int i = 0; i < v.Length; i++)
            {
                fixed (T* row = matrix[i][..v.Length])
                {
                    Vector<T> ui = new(u[i]),
                        vi = new(v[i]);
                    int j = 0;
                    for (; j + Vector<T>.Count <= v.Length; j += Vector<T>.Count)
                    {
                        (Vector.Load(row + j) + ((ui * Vector.Load(vs + j)) + (vi * Vector.Load(us + j)))).Store(
                            row + j
                        );
                    }

                    for (; j < v.Length; j++)
                    {
                        row[j] += (u[i] * v[j]) + (v[i] * u[j]);
                    }
                }
            }
        }
    }

    /// <summary>matrix[i, j] *= v[i] v[j]. A symmetric matrix stays symmetric to the last bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ScaleBothSides<T>(Dense<T> matrix, ReadOnlySpan<T> v)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (int i = 0; i < v.Length; i++)
        {
            Span<T> row = matrix[i][..v.Length];
            int j = 0;
            for (; j + Vector<T>.Count <= v.Length; j += Vector<T>.Count)
            {
                (new Vector<T>(v[j..]) * v[i] * new Vector<T>(row[j..])).CopyTo(row[j..]);
            }

            for (; j < v.Length; j++)
            {
                row[j] *= v[j] * v[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Strip<T>(T* weights, int count, T* row, nint stride)
        where T : unmanaged
    {
        Vector<T> s0 = default,
            s1 = default,
            s2 = default,
            s3 = default;
        int i = 0;
        for (; i + 4 <= count; i += 4, row += 4 * stride)
        {
            s0 = Lanes<T>.MultiplyAdd(new(weights[i]), Vector.Load(row), s0);
            s1 = Lanes<T>.MultiplyAdd(new(weights[i + 1]), Vector.Load(row + stride), s1);
            s2 = Lanes<T>.MultiplyAdd(new(weights[i + 2]), Vector.Load(row + (2 * stride)), s2);
            s3 = Lanes<T>.MultiplyAdd(new(weights[i + 3]), Vector.Load(row + (3 * stride)), s3);
        }

        for (; i < count; i++, row += stride)
        {
            s0 = Lanes<T>.MultiplyAdd(new(weights[i]), Vector.Load(row), s0);
        }

        return s0 + s1 + (s2 + s3);
    }
}
