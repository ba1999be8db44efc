using ChlEdge.Ground.Station.Operations.Maps;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Station.Web.Pictures;

/// <summary>Fields on one grid, for the page to draw.</summary>
internal sealed record Picture(PictureGrid Grid, IReadOnlyList<PictureLayer> Layers)
{
    /// <summary>The sea floor, if the picture is of a pack that has a chart.</summary>
    public IReadOnlyList<Isobath> Isobaths { get; init; } = [];

    public static Picture Of(Sea sea, params IReadOnlyList<PictureLayer> layers) =>
        new(PictureGrid.Of(sea.Grid), layers);

    public static Picture OfChlorophyll(Prior prior, string title, float[] log10) =>
        Of(prior, PictureLayer.Of("chl", title, PictureLayer.Chlorophyll, LayerScale.Log, prior.Sea, log10));

    public static Picture Of(FleetMap map) =>
        Of(
            map.Prior,
            PictureLayer.Of("merged", "Merged", PictureLayer.Chlorophyll, LayerScale.Log, map.Prior.Sea, map.Log10),
            PictureLayer.Of("prior", "Prior", PictureLayer.Chlorophyll, LayerScale.Log, map.Prior.Sea, map.PriorLog10),
            PictureLayer.Of("anomaly", "Anomaly", "merged ÷ prior", LayerScale.Ratio, map.Prior.Sea, map.AnomalyLog10),
            PictureLayer.Of(
                "uncertainty",
                "Uncertainty",
                "standard deviation (log10)",
                LayerScale.Size,
                map.Prior.Sea,
                map.SdLog10
            )
        );

    private static Picture Of(Prior prior, params IReadOnlyList<PictureLayer> layers) =>
        Of(prior.Sea, layers) with
        {
            Isobaths = Isobath.Of(prior.SeaFloor),
        };
}
