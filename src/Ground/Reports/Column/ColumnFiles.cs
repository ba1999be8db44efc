using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Reports.Regions;
using ChlEdge.Ground.Science.Column.Comparison;
using ChlEdge.Ground.Science.Column.Model;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Reports.Column;

/// <summary>Writes a study of columns into a folder.</summary>
internal static class ColumnFiles
{
    public const string Names = "skill.csv, skill.png, depth-time.png, forecasts.csv, profiles.csv and regions.nc";

    public static void Write(string folder, ColumnStudy study, Archive archive)
    {
        WriteLines("skill.csv", Skills(study));
        WriteLines("forecasts.csv", Forecasts(study));
        WriteLines("profiles.csv", Profiles(study));
        RegionFiles.WriteGrid(Path.Combine(folder, "regions.nc"), study.Map, archive);
        OutputFile.WriteBytes(Path.Combine(folder, "skill.png"), ColumnFigures.Skill(study));
        OutputFile.WriteBytes(Path.Combine(folder, "depth-time.png"), ColumnFigures.DepthTime(study));

        void WriteLines(string name, IEnumerable<string> lines) =>
            OutputFile.WriteText(Path.Combine(folder, name), text =>
            {
                foreach (string line in lines)
                {
                    text.WriteLine(line);
                }
            });
    }

    private static string Time(double day) => $"{DayNumbers.TimeOf(day):yyyy-MM-dd'T'HH:mm:ss'Z'}";

    private static IEnumerable<string> Skills(ColumnStudy study) =>
        study
            .Skills.Select(skill =>
                $"{skill.Model},{skill.Rmse:0.0000},{skill.Gain:0.0},{skill.Bias:0.0000},{skill.Coverage:0.000},{string.Join(',', skill.RegionRmse.Select(rmse => $"{rmse:0.0000}"))}"
            )
            .Prepend(
                $"model,rmse,gain,bias,coverage,{string.Join(',', Enumerable.Range(1, study.Map.Count).Select(region => $"rmse_{region}"))}"
            );

    private static IEnumerable<string> Forecasts(ColumnStudy study)
    {
        yield return "time,region,model,chl,sd_log10,observed_chl,observed_share";
        foreach ((int region, RegionObservation[] images) in study.HeldOut.Index())
        {
            foreach (ModelForecasts model in study.Contenders)
            {
                foreach ((RegionObservation seen, RegionForecast guess) in images.Zip(model.Forecasts[region]))
                {
                    double? observed = seen.Coverage > 0 ? double.Exp10(seen.Mean) : null;
                    yield return $"{Time(seen.Day)},{region + 1},{model.Name},{double.Exp10(guess.Log10):G5},{guess.Sd:G3},{observed:G5},{seen.Coverage:0.###}";
                }
            }
        }
    }

    private static IEnumerable<string> Profiles(ColumnStudy study)
    {
        yield return "time,region,depth,nutrient,phytoplankton,zooplankton,detritus,chl,sd_log10,free_chl";
        foreach ((int region, RegionTrial trial) in study.Trials.Index())
        {
            foreach (
                (Snapshot snapshot, int layer) in trial.Snapshots.SelectMany(
                    _ => Layers.All,
                    (snapshot, layer) => (snapshot, layer)
                )
            )
            {
                int chl = Pool.Chlorophyll.In(layer);
                string pools = string.Join(
                    ',',
                    Enum.GetValues<Pool>()
                        .Select(pool => $"{WaterColumn.ToConcentration(snapshot.Smoothed[pool.In(layer)]):G4}")
                );
                yield return $"{Time(snapshot.Day)},{region + 1},{Layers.MiddleM(layer)},{pools},{snapshot.Sd[chl]:G3},{WaterColumn.ToConcentration(snapshot.Free[chl]):G4}";
            }
        }
    }
}
