namespace ChlEdge.Link.Packs;

/// <summary>
/// The CDF 9/7 wavelet transform of an image of any size, in place. At the level with spacing s, the details are the
/// multiples of s that are not multiples of 2s. It is nearly orthonormal, so one quantiser step suits all coefficients.
/// </summary>
internal static class Wavelet
{
    private const float Scale = 1.149604398f;

    private static ReadOnlySpan<float> Lifts => [-1.586134342f, -0.052980118f, 0.882911076f, 0.443506852f];

    /// <summary>The spacing of the last level, which leaves only pixel 0 as a mean.</summary>
    public static int CoarsestSpacing(int rows, int columns) =>
        (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)Math.Max(rows, columns)) / 2;

    public static void Forward(Span<float> image, int rows, int columns)
    {
        for (int spacing = 1; spacing <= CoarsestSpacing(rows, columns); spacing *= 2)
        {
            Level(image, rows, columns, spacing, forward: true);
        }
    }

    public static void Inverse(Span<float> image, int rows, int columns)
    {
        for (int spacing = CoarsestSpacing(rows, columns); spacing >= 1; spacing /= 2)
        {
            Level(image, rows, columns, spacing, forward: false);
        }
    }

    private static void Level(Span<float> image, int rows, int columns, int spacing, bool forward)
    {
        for (int row = 0; row < rows; row += spacing)
        {
            Line(image[(row * columns)..], spacing, ((columns - 1) / spacing) + 1, forward);
        }

        for (int column = 0; column < columns; column += spacing)
        {
            Line(image[column..], spacing * columns, ((rows - 1) / spacing) + 1, forward);
        }
    }

    private static void Line(Span<float> line, int stride, int count, bool forward)
    {
        if (count < 2)
        {
            return;
        }

        if (!forward)
        {
            Rescale(line, stride, count, 1 / Scale);
        }

        for (int step = 0; step < Lifts.Length; step++)
        {
            // Lifts take the odd and the even samples in turn, and the line is mirrored at its ends.
            int lift = forward ? step : Lifts.Length - 1 - step;
            float weight = forward ? Lifts[lift] : -Lifts[lift];
            for (int i = 1 - (lift % 2); i < count; i += 2)
            {
                line[i * stride] +=
                    weight * (line[(i > 0 ? i - 1 : 1) * stride] + line[(i + 1 < count ? i + 1 : i - 1) * stride]);
            }
        }

        if (forward)
        {
            Rescale(line, stride, count, Scale);
        }
    }

    private static void Rescale(Span<float> line, int stride, int count, float even)
    {
        float odd = 1 / even;
        for (int i = 0; i < count; i++)
        {
            line[i * stride] *= i % 2 == 0 ? even : odd;
        }
    }
}
