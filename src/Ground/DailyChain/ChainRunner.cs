using System.Security.Cryptography;
using System.Text;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.DailyChain;

/// <summary>What a run of the chain did.</summary>
/// <param name="Report">The page.</param>
/// <param name="Updated">Whether anything was new. If not, no file was touched.</param>
/// <param name="Sites">Each site's archive.</param>
internal sealed record ChainResult(string Report, bool Updated, IReadOnlyList<SiteStatus> Sites);

/// <summary>The end-to-end process of Pennucci, Alvarez and Trees, section 5: take, screen, archive, fit, match, merge, rate and report.</summary>
internal static class ChainRunner
{
    public static ChainResult Run(ChainSettings settings, Job job)
    {
        using FileStream held = Lock(settings.Output);
        List<SiteRun> runs = [];
        foreach (ChainSite site in settings.Sites)
        {
            job.Begin($"{site.Name}: taking new images");
            runs.Add(new(site, settings.Output, job.Cancel));
        }

        // The digest is written last, so a run that was cut short is finished by the next.
        string page = Path.Combine(settings.Output, "report.html"),
            digestPath = Path.Combine(settings.Output, ".inputs");
        string inputs = string.Concat([
            $"{typeof(ChainRunner).Assembly.GetName().Version}",
            File.ReadAllText(settings.Path),
            .. runs.Select(run => run.Inputs),
        ]);
        byte[] digest = Encoding.ASCII.GetBytes(
            $"1 {Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(inputs)))}\n"
        );
        bool isCurrent =
            File.Exists(page)
            && File.Exists(digestPath)
            && File.ReadAllBytes(digestPath).AsSpan().SequenceEqual(digest);
        SiteStatus[] sites = [.. runs.Select(run => run.Status)];
        if (!isCurrent)
        {
            HtmlReport report = new HtmlReport("Calibration and validation").Table(
                ["site", "clear images", "cloudy images", "newest clear image", "files not used"],
                sites.Select(site =>
                    (string[])
                        [
                            site.Name,
                            $"{site.ClearImages}",
                            $"{site.CloudyImages}",
                            $"{site.Newest:yyyy-MM-dd}",
                            $"{site.Warnings.Count}",
                        ]
                )
            );
            runs.ForEach(run => run.Analyse(report, job));
            report.Save(page);
            OutputFile.WriteBytes(digestPath, digest);
        }

        return new(page, !isCurrent, sites);
    }

    /// <summary>Keeps a second run out while a slow one is still going. The system lets go of it when the process ends.</summary>
    private static FileStream Lock(string folder)
    {
        Directory.CreateDirectory(folder);
        try
        {
            return new(Path.Combine(folder, ".lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException error)
        {
            throw new JobException($"{folder} cannot be locked. Is another run still going?", error);
        }
    }
}
