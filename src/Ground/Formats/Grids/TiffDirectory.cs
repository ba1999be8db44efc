using BitMiracle.LibTiff.Classic;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>The TIFF library allocates whatever a tag claims, so the claims are first held against the length of the file.</summary>
internal static class TiffDirectory
{
    /// <summary>The size of each type of value, by its number (TIFF 6.0 section 2, and BigTIFF).</summary>
    private static ReadOnlySpan<byte> TypeBytes => [1, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 1, 1, 8, 8, 8];

    public static void Check(Stream file)
    {
        bool isLittleEndian = file.ReadByte() == 'I';
        bool isBig = Number(2, 2) == 43;
        (int word, int countBytes) = isBig ? (8, 8) : (4, 2);
        double start = Number(word, word),
            tags = Number(start, countBytes),
            claimed = 0;
        Dictionary<TiffTag, double> values = [];
        for (int i = 0; i < tags; i++)
        {
            double entry = start + countBytes + (i * (4.0 + (2 * word))),
                count = Number(entry + 4, word);
            int size = TypeBytes[(int)Math.Min(Number(entry + 2, 2), TypeBytes.Length - 1)];
            claimed += count * size;
            if (claimed > 2.0 * file.Length)
            {
                throw new InvalidDataException("its tags claim more than it holds");
            }

            values.TryAdd((TiffTag)Number(entry, 2), Number(entry + 4 + word, Math.Min(size, word)));
        }

        // Each strip or tile has an offset and a length of at least two bytes each.
        double Across(TiffTag whole, TiffTag piece) =>
            values.GetValueOrDefault(piece) > 0 ? Math.Ceiling(values.GetValueOrDefault(whole) / values[piece]) : 1;
        double pieces =
            Across(TiffTag.IMAGEWIDTH, TiffTag.TILEWIDTH)
            * Math.Max(
                Across(TiffTag.IMAGELENGTH, TiffTag.TILELENGTH),
                Across(TiffTag.IMAGELENGTH, TiffTag.ROWSPERSTRIP)
            );
        double bands = values.GetValueOrDefault(TiffTag.SAMPLESPERPIXEL, 1),
            planes = values.GetValueOrDefault(TiffTag.PLANARCONFIG) == 2 ? bands : 1;

        // Even a sparse file of empty tiles of 256 x 256 spends a byte on every 8192 pixels.
        double pixels =
            values.GetValueOrDefault(TiffTag.IMAGEWIDTH) * values.GetValueOrDefault(TiffTag.IMAGELENGTH) * bands;
        if (
            4 * pieces * planes > file.Length
            || bands > file.Length / 2.0
            || pixels > Math.Max(1 << 22, 16384.0 * file.Length)
        )
        {
            throw new InvalidDataException("it is too short for the image that its tags describe");
        }

        file.Position = 0;

        double Number(double offset, int size)
        {
            byte[] bytes = new byte[size];
            file.Position =
                offset + size <= file.Length
                    ? (long)offset
                    : throw new InvalidDataException("it ends before its tags do");
            file.ReadExactly(bytes);
            return (isLittleEndian ? bytes.Reverse() : bytes).Aggregate(0.0, (number, next) => (256 * number) + next);
        }
    }
}
