using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.InSitu;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Reports.Calibration;
using ChlEdge.Ground.Science.Calibration.Blending;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Ground.Science.Calibration.Matching;
using ChlEdge.Ground.Science.Calibration.Merging;
using ChlEdge.Ground.Science.Calibration.Siting;
using ChlEdge.Ground.Science.Covariance;
using ChlEdge.Ground.Station.Web.Pictures;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Station.Web.Jobs;

/// <summary>What a workbench job works on. Each uses the parts that it needs.</summary>
/// <param name="Images">A file or folder of the station's.</param>
/// <param name="Box">West,south,east,north.</param>
/// <param name="Variable">By default, chlorophyll.</param>
/// <param name="Time">The image to show, to which values without a time belong. By default, the newest.</param>
/// <param name="InSitu">A file of the station's.</param>
/// <param name="Shape">The covariance's curve. By default, the best.</param>
/// <param name="Method">How to blend. By default, the way that validates best.</param>
/// <param name="Count">How many sites to find.</param>
internal sealed record WorkRequest(
    string Images,
    string? Box = null,
    string? Variable = null,
    DateTimeOffset? Time = null,
    string? InSitu = null,
    CorrelationShape? Shape = null,
    BlendMethod? Method = null,
    int Count = 3
);

/// <summary>The operations of chledge merge, blend and site, with their results made ready to draw.</summary>
internal sealed class Workbench(ArchiveCache archives)
{
    private const int MostPointsDrawn = 5000;

    public JobResult Image(WorkRequest request, JobContext job)
    {
        (Scenes scenes, int shown) = Load(request, job);
        Matchups? matchups = request.InSitu is null ? null : Match(request, scenes, shown, job);
        int images = scenes.Archive.Images.Count;
        var grid = scenes.Archive.Grid;
        string size = $"{images} {(images == 1 ? "image" : "images")} of {grid.Columns} × {grid.Rows} pixels.";
        return new(
            matchups is null ? [size] : [size, matchups.Counts.ToString()],
            Picture.Of(scenes.Sea, Values(scenes, "image", "Satellite", scenes.Series.Values[shown]))
        )
        {
            Times = [.. scenes.Archive.Images.Select(image => image.Time)],
            Time = scenes.Archive.Images[shown].Time,
            Points = matchups is null ? null : Points(matchups, shown),
        };
    }

    public JobResult Covariance(WorkRequest request, JobContext job)
    {
        (Scenes scenes, int shown) = Load(request, job);
        job.Log.Step("Fitting the front-preserving mean and the covariance");
        var fit = ImageCovariance.Fit(scenes, shown, request.Shape, job.Cancel);
        Lag[] lags = [.. fit.Curve.Lags.TakeWhile((lag, index) => index <= 10 || lag.Km < 6 * fit.Curve.RangeKm)];
        double[] kms =
            lags.Length > 1
                ? [.. Enumerable.Range(0, 101).Select(step => lags[^1].Km * step / 100)]
                : throw new InputException("this image shows too little sea to fit a covariance.");
        float[] image = scenes.Series.Values[shown].ToArray(),
            mean = scenes.Sea.ToField(fit.Mean.Pixels);
        var picture = Picture.Of(
            scenes.Sea,
            Values(scenes, "image", "Satellite", image),
            Values(scenes, "mean", "Mean", mean),
            Change(scenes, "Residual", "satellite", "mean", image, mean)
        );
        return new([CovarianceSummary.Of(fit.Field, CovarianceSource.Image).ToString()], picture)
        {
            Covariance = new(
                [.. lags.Select(lag => lag.Km)],
                [.. lags.Select(lag => lag.Covariance)],
                kms,
                Array.ConvertAll(kms, fit.Curve.At)
            ),
        };
    }

    public JobResult Merge(WorkRequest request, JobContext job)
    {
        (Scenes scenes, int shown) = Load(request, job);
        MergeResult merged = Merger.Merge(
            Match(request, scenes, shown, job),
            new() { Shape = request.Shape },
            new Job(job.Log, job.Cancel)
        );
        Save("merged", merged.Write, merged.Draw, job);
        return Compared(
            merged.Correction,
            shown,
            merged.Sd,
            merged.Covariance.ToString(),
            merged.Model.Describe(scenes.ErrorUnits)
        );
    }

    public JobResult Blend(WorkRequest request, JobContext job)
    {
        (Scenes scenes, int shown) = Load(request, job);
        BlendResult blended = Blender.Blend(
            Match(request, scenes, shown, job),
            new() { Method = request.Method },
            new Job(job.Log, job.Cancel)
        );
        blended.Warnings().ToList().ForEach(warning => job.Log.Warn(warning));
        Save("blended", blended.Write, blended.Draw, job);
        return Compared(
            blended.Correction,
            shown,
            null,
            $"Method {Blender.Name(blended.Method)}, with a {Blender.Name(blended.Edge)} edge."
        );
    }

    public JobResult Sites(WorkRequest request, JobContext job)
    {
        SiteChoice choice = SiteChooser.Choose(
            Load(request, job).Scenes,
            new(request.Count),
            new Job(job.Log, job.Cancel)
        );
        choice.Write(job.File("sites.csv"));
        OutputFile.WriteBytes(job.File("sites.png"), choice.Draw());
        var picture = Picture.Of(
            choice.Scenes.Sea,
            Doubt(choice.Scenes, "before", "Without", choice.SdWith([])),
            Doubt(choice.Scenes, "after", "With sensors", choice.SdWith(choice.Cells))
        );
        return new([$"Together they explain {choice.Sites[^1].ExplainedPercent:0.0}% of the variance."], picture)
        {
            Sites = choice.Sites,
        };
    }

    private static void Save(string name, Action<string> write, Func<byte[]> draw, JobContext job)
    {
        job.Log.Step("Writing the result");
        write(job.File($"{name}.nc"));
        write(job.File($"{name}.tif"));
        OutputFile.WriteBytes(job.File($"{name}.png"), draw());
    }

    /// <summary>The image that was asked for or, if no value fell in it, the one with the most.</summary>
    private static JobResult Compared(Correction correction, int asked, float[][]? sd, params string[] summary)
    {
        Scenes scenes = correction.Matchups.Scenes;
        int index = correction.Matchups.Pairs.Any(pair => pair.Image == asked)
                ? Array.IndexOf(correction.Images, asked)
                : correction.Shown,
            image = correction.Images[index];
        float[] before = scenes.Series.Values[image].ToArray(),
            after = correction.Fields[index];
        List<PictureLayer> layers =
        [
            Values(scenes, "before", "Before", before),
            Values(scenes, "after", "After", after),
            Change(scenes, "Change", "corrected", "satellite", after, before),
        ];
        layers.AddRange(sd is null ? [] : [Doubt(scenes, "sd", "Uncertainty", sd[index])]);
        DateTimeOffset time = scenes.Archive.Images[image].Time;
        string[] moved = image == asked ? [] : [$"The map shows {time:yyyy-MM-dd}, which has the most values."];
        return new([correction.Matchups.Counts.ToString(), .. summary, .. moved], Picture.Of(scenes.Sea, layers))
        {
            Time = time,
            Points = Points(correction.Matchups, image),
        };
    }

    private static InSituPoint[] Points(Matchups matchups, int image)
    {
        InSituRecord[] records =
        [
            .. matchups.Matches.Where(match => match.Image == image).Select(match => match.Record),
        ];
        return
        [
            .. records
                .Where((_, index) => index % (1 + (records.Length / MostPointsDrawn)) == 0)
                .Select(record => new InSituPoint(record.Position.Lat, record.Position.Lon, record.Value)),
        ];
    }

    private static PictureLayer Values(Scenes scenes, string name, string title, ReadOnlySpan<float> field) =>
        PictureLayer.Of(
            name,
            title,
            scenes.Label,
            scenes.Scale == Scale.Log10 ? LayerScale.Log : LayerScale.Linear,
            scenes.Sea,
            field
        );

    private static PictureLayer Doubt(Scenes scenes, string name, string title, float[] sd) =>
        PictureLayer.Of(name, title, $"standard deviation ({scenes.ErrorUnits})", LayerScale.Size, scenes.Sea, sd);

    private static PictureLayer Change(
        Scenes scenes,
        string title,
        string firstName,
        string secondName,
        float[] first,
        float[] second
    )
    {
        (string label, LayerScale scale) =
            scenes.Scale == Scale.Log10
                ? ($"{firstName} ÷ {secondName}", LayerScale.Ratio)
                : ($"{firstName} − {secondName} ({scenes.ErrorUnits})", LayerScale.Difference);
        return PictureLayer.Of("change", title, label, scale, scenes.Sea, [.. first.Zip(second, (a, b) => a - b)]);
    }

    private (Scenes Scenes, int Shown) Load(WorkRequest request, JobContext job)
    {
        var scenes = Scenes.Of(archives.Read(request.Images, request.Box, request.Variable, job));
        IReadOnlyList<Image> images = scenes.Archive.Images;
        return (
            scenes,
            request.Time is { } time
                ? Enumerable.Range(0, images.Count).MinBy(index => (images[index].Time - time).Duration())
                : images.Count - 1
        );
    }

    private Matchups Match(WorkRequest request, Scenes scenes, int shown, JobContext job)
    {
        string path = archives.Shelf.Existing(
            request.InSitu ?? throw new InputException("choose or upload some in situ values first.")
        );
        InSituData data = InSituReader.Read(path, new InSituSettings().ToMatch(scenes.Archive.Quantity));
        data.Report(path, job.Log);
        bool isUndated = data.Records is [{ Time: null }, ..];
        return Matcher.Match(
            scenes,
            data,
            MatchRules.Lenient with
            {
                Date = isUndated ? scenes.Archive.Images[shown].Time : null,
            },
            job.Cancel
        );
    }
}
