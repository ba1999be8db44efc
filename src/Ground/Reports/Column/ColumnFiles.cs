using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Reports.Regions;
using ChlEdge.Ground.Science.Column.Comparison;
using ChlEdge.Ground.Science.Column.Model;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Text.Files;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Reports.Column;

/// <summary>Writes a study of columns into a folder.</summary>
internal static class ColumnFiles
{
    public const string Names = "skill.csv, skill.png, depth-time.png, forecasts.csv, profiles.csv and regions.nc";

    public static void Write(string folder, ColumnStudy study, Archive archive)
    {
        WriteSkills(Path.Combine(folder, "skill.csv"), study);
        WriteForecasts(Path.Combine(folder, "forecasts.csv"), study);
        WriteProfiles(Path.Combine(folder, "profiles.csv"), study);
        RegionFiles.WriteGrid(Path.Combine(folder, "regions.nc"), study.Map, archive);
        OutputFile.WriteBytes(Path.Combine(folder, "skill.png"), ColumnFigures.Skill(study));
        OutputFile.WriteBytes(Path.Combine(folder, "depth-time.png"), ColumnFigures.DepthTime(study));
    }

    private static void WriteSkills(string path, ColumnStudy study)
    {
        CsvTable<Skill> table = new CsvTable<Skill>()
            .Column("model", skill => skill.Model)
            .Column("rmse", skill => $"{skill.Rmse:0.0000}")
            .Column("gain", skill => $"{skill.Gain:0.0}")
            .Column("bias", skill => $"{skill.Bias:0.0000}")
            .Column("coverage", skill => $"{skill.Coverage:0.000}");
        foreach (int region in Enumerable.Range(0, study.Map.Count))
        {
            table.Column($"rmse_{region + 1}", skill => $"{skill.RegionRmse[region]:0.0000}");
        }

        table.Write(path, study.Skills);
    }

    private static void WriteForecasts(string path, ColumnStudy study)
    {
        IEnumerable<ForecastRow> rows =
            from region in Enumerable.Range(0, study.HeldOut.Length)
            from model in study.Contenders
            from pair in study.HeldOut[region].Zip(model.Forecasts[region])
            select new ForecastRow(region, model.Name, pair.First, pair.Second);
        new CsvTable<ForecastRow>()
            .Time("time", row => DayNumbers.TimeOf(row.Seen.Day))
            .Column("region", row => $"{row.Region + 1}")
            .Column("model", row => row.Model)
            .Column("chl", row => $"{double.Exp10(row.Forecast.Log10):G5}")
            .Column("sd_log10", row => $"{row.Forecast.Sd:G3}")
            .Column("observed_chl", row => row.Seen.Coverage > 0 ? $"{double.Exp10(row.Seen.Mean):G5}" : "")
            .Column("observed_share", row => $"{row.Seen.Coverage:0.###}")
            .Write(path, rows);
    }

    private static void WriteProfiles(string path, ColumnStudy study)
    {
        IEnumerable<ProfileRow> rows =
            from region in Enumerable.Range(0, study.Trials.Length)
            from snapshot in study.Trials[region].Snapshots
            from layer in Layers.All
            select new ProfileRow(region, snapshot, layer);
        new CsvTable<ProfileRow>()
            .Time("time", row => DayNumbers.TimeOf(row.Snapshot.Day))
            .Column("region", row => $"{row.Region + 1}")
            .Column("depth", row => $"{Layers.MiddleM(row.Layer)}")
            .Column("nutrient", row => row.Smoothed(Pool.Nutrient))
            .Column("phytoplankton", row => row.Smoothed(Pool.Phytoplankton))
            .Column("zooplankton", row => row.Smoothed(Pool.Zooplankton))
            .Column("detritus", row => row.Smoothed(Pool.Detritus))
            .Column("chl", row => row.Smoothed(Pool.Chlorophyll))
            .Column("sd_log10", row => $"{row.Snapshot.Sd[Pool.Chlorophyll.In(row.Layer)]:G3}")
            .Column("free_chl", row => row.Free(Pool.Chlorophyll))
            .Write(path, rows);
    }

    private sealed record ForecastRow(int Region, string Model, RegionObservation Seen, RegionForecast Forecast);

    private sealed record ProfileRow(int Region, Snapshot Snapshot, int Layer)
    {
        public string Smoothed(Pool pool) => $"{WaterColumn.ToConcentration(Snapshot.Smoothed[pool.In(Layer)]):G4}";

        public string Free(Pool pool) => $"{WaterColumn.ToConcentration(Snapshot.Free[pool.In(Layer)]):G4}";
    }
}
