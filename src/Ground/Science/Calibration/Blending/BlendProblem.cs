using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Ground.Science.Calibration.Matching;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.Calibration.Blending;

/// <summary>The images to correct as a mesh, with a pinned node for each pair.</summary>
internal sealed class BlendProblem
{
    private const long MostBytes = 4L << 30;
    private const long MostNodes = 6_000_000;
    private const double PixelsPerStep = 5;

    private readonly NestedDissection _dissection;
    private readonly double[] _volumes;
    private readonly double _floor;

    public BlendProblem(Matchups matchups, BlendSettings settings)
    {
        SeaSeries series = matchups.Scenes.Series;
        Matchups = matchups;
        Images = settings.IsInTime
            ? [.. Enumerable.Range(0, series.Count)]
            : [.. Pairs.Select(pair => pair.Image).Distinct()];
        KmPerDay = settings.IsInTime
            ? settings.KmPerDay ?? (PixelsPerStep * series.Sea.Grid.PixelKm / series.StepDays)
            : null;
        RequireRoom((long)Images.Length * series.Sea.Cells <= MostNodes);

        var mesh = new BlendMesh(series.Sea, [.. Images.Select(image => series.Days[image])], KmPerDay);
        int[] nodes =
        [
            .. Pairs.Select(pair => (Array.BinarySearch(Images, pair.Image) * series.Sea.Cells) + pair.Cell),
        ];
        _dissection = new(mesh, nodes);
        _volumes = Array.ConvertAll(nodes, mesh.Volume);
        RequireRoom(_dissection.FactorBytes <= MostBytes);

        float lowest = Images.Min(image =>
            series.Values[image].ToArray().Where(float.IsFinite).DefaultIfEmpty(float.MaxValue).Min()
        );
        _floor =
            Scale == Scale.Log10
                ? Scale.Undo(Math.Min(lowest, Pairs.Min(pair => pair.InSitu))) / 2
                : double.NegativeInfinity;

        void RequireRoom(bool fits)
        {
            if (!fits)
            {
                throw new InputException(
                    $"{Images.Length} images of {series.Sea.Cells} sea pixels are too many to blend in {MostBytes >> 30} GB. Give fewer images or a smaller --box."
                );
            }
        }
    }

    public Matchups Matchups { get; }

    /// <summary>The image of each layer of the mesh.</summary>
    public int[] Images { get; }

    public double? KmPerDay { get; }

    public Pair[] Pairs => Matchups.Pairs;

    private Scale Scale => Matchups.Scenes.Scale;

    public (LaplaceFactor Factor, KnotBasis Basis) Factorise(OpenEdge edge, CancellationToken cancel)
    {
        var factor = new LaplaceFactor(_dissection, edge, cancel);
        return (factor, KnotBasis.Of(factor, _volumes));
    }

    /// <summary>What a method interpolates from a pair.</summary>
    public double Response(BlendMethod method, Pair pair) =>
        method == BlendMethod.Normal ? Scale.Undo(pair.InSitu) - Scale.Undo(pair.Satellite) : pair.Difference;

    /// <summary>A pixel with its interpolated correction. Normal blending could take it below zero, so it stops at half the least value seen.</summary>
    public double Corrected(BlendMethod method, double satellite, double correction) =>
        method == BlendMethod.Normal
            ? Scale.Of(Math.Max(_floor, Scale.Undo(satellite) + correction))
            : satellite + correction;

    /// <summary>The corrected images, and how many of their pixels had to be held above zero.</summary>
    public (Correction Correction, int Floored) Apply(BlendMethod method, double[] corrections)
    {
        SeaSeries series = Matchups.Scenes.Series;
        int cells = series.Sea.Cells;
        int floored = 0;
        float[][] fields = [.. Images.Select(image => series.Values[image].ToArray())];
        for (int node = 0; node < corrections.Length; node++)
        {
            ref float value = ref fields[node / cells][node % cells];
            floored += method == BlendMethod.Normal && Scale.Undo(value) + corrections[node] < _floor ? 1 : 0;
            value = (float)Corrected(method, value, corrections[node]);
        }

        return (new(Matchups, Images, fields), floored);
    }
}
