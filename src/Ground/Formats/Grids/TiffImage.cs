using BitMiracle.LibTiff.Classic;
using ChlEdge.Ground.Formats.NetCdf;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>The first image of a TIFF file: its tags, and any block of its bands, whether in strips or tiles.</summary>
internal sealed class TiffImage : IDisposable
{
    private const int LargestPieceBytes = 1 << 29;
    private const int LongestSide = 2_000_000;

    private readonly Tiff _tiff;

    // The library would otherwise print to standard error. Its failures show in what it returns.
    static TiffImage() => Tiff.SetErrorHandler(new Silence());

    public TiffImage(Stream file)
    {
        TiffDirectory.Check(file);
        _tiff = Open(file, "r") ?? throw new InvalidDataException("its list of TIFF tags cannot be read");
        Columns = Whole(TiffTag.IMAGEWIDTH);
        Rows = Whole(TiffTag.IMAGELENGTH);
        Bands = Whole(TiffTag.SAMPLESPERPIXEL);
        if (Math.Min(Columns, Math.Min(Rows, Bands)) < 1 || Math.Max(Columns, Rows) > LongestSide)
        {
            throw new InvalidDataException($"it claims {Columns} x {Rows} pixels in {Bands} bands");
        }
    }

    public int Columns { get; }

    public int Rows { get; }

    public int Bands { get; }

    public bool IsPicture =>
        (Photometric)Whole(TiffTag.PHOTOMETRIC) is Photometric.PALETTE or Photometric.YCBCR
        || ((Photometric)Whole(TiffTag.PHOTOMETRIC) == Photometric.RGB && Whole(TiffTag.BITSPERSAMPLE) == 8);

    public bool CanDecompress => _tiff.IsCodecConfigured((Compression)Whole(TiffTag.COMPRESSION));

    public ClassicType Type =>
        ((SampleFormat)Whole(TiffTag.SAMPLEFORMAT), Whole(TiffTag.BITSPERSAMPLE)) switch
        {
            (SampleFormat.IEEEFP, 32) => ClassicType.Float,
            (SampleFormat.IEEEFP, 64) => ClassicType.Double,
            (SampleFormat.INT, 8) => ClassicType.Byte,
            (SampleFormat.INT, 16) => ClassicType.Short,
            (SampleFormat.INT, 32) => ClassicType.Int,
            (SampleFormat.UINT, 8) => ClassicType.UByte,
            (SampleFormat.UINT, 16) => ClassicType.UShort,
            (SampleFormat.UINT, 32) => ClassicType.UInt,
            var (format, bits) => throw new InvalidDataException($"its samples are {bits}-bit {format}"),
        };

    public static Tiff? Open(Stream file, string mode) => Tiff.ClientOpen("", mode, file, new KeptOpen());

    /// <summary>The bytes of a tag that TIFF itself does not define, in this machine's order.</summary>
    public byte[] Tag(int number) =>
        _tiff.GetField((TiffTag)number) is [.., FieldValue last] ? last.GetBytes() ?? [] : [];

    /// <summary>Decodes only the strips or tiles that the block meets.</summary>
    public float[] Read(int[] bands, Run rows, Run columns, Func<int, CfPacking> packingOf)
    {
        bool tiled = _tiff.IsTiled(),
            interleaved = (PlanarConfig)Whole(TiffTag.PLANARCONFIG) == PlanarConfig.CONTIG;
        int width = tiled ? Whole(TiffTag.TILEWIDTH) : Columns,
            height = tiled ? Whole(TiffTag.TILELENGTH) : (int)Math.Min((uint)Whole(TiffTag.ROWSPERSTRIP), Rows);
        int size = Type.Bytes(),
            pixelBytes = size * (interleaved ? Bands : 1);
        byte[] piece =
            width > 0 && height > 0 && (double)width * height * pixelBytes <= LargestPieceBytes
                ? new byte[width * height * pixelBytes]
                : throw new InvalidDataException($"it claims tiles of {width} x {height} pixels");
        CfPacking[] packings = Array.ConvertAll(bands, band => packingOf(band));
        float[] block = new float[bands.Length * rows.Count * columns.Count];
        for (int top = rows.First / height * height; top < rows.End; top += height)
        {
            for (int left = columns.First / width * width; left < columns.End; left += width)
            {
                int first = Math.Max(left, columns.First),
                    count = Math.Min(left + width, columns.End) - first;
                byte[] line = new byte[count * size];
                for (int image = 0, written = 0; image < bands.Length; image++)
                {
                    if (image == 0 || !interleaved)
                    {
                        written = Decode(piece, left, top, (short)(interleaved ? 0 : bands[image]));
                    }
                    for (int row = Math.Max(top, rows.First); row < Math.Min(top + height, rows.End); row++)
                    {
                        Span<float> target = block.AsSpan(
                            (((image * rows.Count) + row - rows.First) * columns.Count) + first - columns.First,
                            count
                        );
                        Gather(
                            piece.AsSpan(
                                ((((row - top) * width) + first - left) * pixelBytes)
                                    + (interleaved ? bands[image] * size : 0)
                            ),
                            pixelBytes,
                            size,
                            line
                        );
                        (
                            written > 0 ? packings[image].Unpack<float>(line) : [.. Enumerable.Repeat(float.NaN, count)]
                        ).CopyTo(target);
                    }
                }
            }
        }

        return block;
    }

    public void Dispose() => _tiff.Dispose();

    private static void Gather(ReadOnlySpan<byte> pixels, int pixelBytes, int size, Span<byte> line)
    {
        if (pixelBytes == size)
        {
            pixels[..line.Length].CopyTo(line);
            return;
        }

        for (int i = 0; i < line.Length / size; i++)
        {
            pixels.Slice(i * pixelBytes, size).CopyTo(line[(i * size)..]);
        }
    }

    /// <summary>The number of bytes decoded, which is zero for a piece that a sparse file leaves out.</summary>
    private int Decode(byte[] piece, int left, int top, short plane)
    {
        bool tiled = _tiff.IsTiled();
        int index = tiled ? _tiff.ComputeTile(left, top, 0, plane) : _tiff.ComputeStrip(top, plane);
        long stored = _tiff.GetField(tiled ? TiffTag.TILEBYTECOUNTS : TiffTag.STRIPBYTECOUNTS)[0].TolongArray()[index];
        int decoded = stored switch
        {
            0 => 0,
            _ when stored > ((Stream)_tiff.Clientdata()).Length => -1,
            _ when tiled => _tiff.ReadEncodedTile(index, piece, 0, piece.Length),
            _ => _tiff.ReadEncodedStrip(index, piece, 0, -1),
        };
        return decoded >= 0 ? decoded : throw new InvalidDataException($"its pixels from row {top} cannot be decoded");
    }

    private int Whole(TiffTag tag) => _tiff.GetFieldDefaulted(tag) is [FieldValue value, ..] ? value.ToInt() : 0;

    private sealed class KeptOpen : TiffStream
    {
        public override void Close(object clientData) { }
    }

    private sealed class Silence : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) { }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) { }
    }
}
