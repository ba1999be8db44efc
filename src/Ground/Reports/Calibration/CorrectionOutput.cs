using System.Globalization;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Ground.Science.Calibration.Matching;
using ChlEdge.Numerics.Geography;
using MathNet.Numerics.Statistics;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace ChlEdge.Ground.Reports.Calibration;

/// <summary>What the files and figures of merges and blends have in common.</summary>
internal static class CorrectionOutput
{
    public static Layer[] Layers(this Correction correction) =>
        [
            correction.Scenes.ToLayer(correction.Fields),
            correction.Scenes.ToErrorLayer(
                "correction",
                "corrected minus satellite",
                Enumerable.Range(0, correction.Images.Length).Select(correction.Change)
            ),
        ];

    /// <summary>One image before and after, and the difference.</summary>
    public static Plot[] Maps(this Correction correction)
    {
        int shown = correction.Shown;
        float[] before = correction.Scenes.Series.Values[correction.Images[shown]].ToArray(),
            change = correction.Change(shown);
        ColourScale colours = correction.Scenes.Colours([.. before, .. correction.Fields[shown]]);
        GeoPoint[] points =
        [
            .. correction
                .Matchups.Pairs.Where(pair => pair.Image == correction.Images[shown])
                .Select(pair => correction.Scenes.Sea.Centre(pair.Cell)),
        ];
        return
        [
            new MapPlot($"Satellite, and {points.Length} in situ pixels", correction.Scenes.Sea, before, colours)
                .Places(points, Colors.Black, size: points.Length > 30 ? 3 : 7)
                .Plot,
            new MapPlot("Corrected", correction.Scenes.Sea, correction.Fields[shown], colours).Plot,
            new MapPlot(
                "Correction",
                correction.Scenes.Sea,
                change,
                ColourScale.AboutZero($"corrected − satellite ({correction.Scenes.ErrorUnits})", change)
            ).Plot,
        ];
    }

    public static ColourScale Colours(this Scenes scenes, IEnumerable<float> scaled) =>
        ColourScale.Spanning(scenes.Label, scaled) with
        {
            IsLog10 = scenes.Scale == Scale.Log10,
        };
}
