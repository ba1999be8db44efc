using System.CommandLine;
using ChlEdge.Ground.DailyChain;
using ChlEdge.Ground.Progress;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;

namespace ChlEdge.Ground.Cli.Calibration;

internal static class CalvalCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("sites") { Description = "The TOML file that lists the sites." };
        return new Command(
            "calval",
            "Run the daily chain for some sites: archive new images, match up, merge, rate and report."
        )
        {
            file,
        }.Runs(
            (parsed, cancel) =>
            {
                ChainResult result = ChainRunner.Run(
                    ChainSettings.Load(parsed.GetRequiredValue(file)),
                    new Job(parsed.Log(), cancel)
                );
                foreach (SiteStatus site in result.Sites)
                {
                    site.Warnings.ToList().ForEach(warning => parsed.Log().Warn($"{site.Name}: {warning}"));
                }

                if (result.Sites.FirstOrDefault(site => site.Failure is not null) is { } failed)
                {
                    throw new JobException($"{failed.Name}: {failed.Failure} See {result.Report} for any other site.");
                }

                IEnumerable<string> lines = result.Sites.Select(site =>
                    $"{site.Name}: {site.NewImages} new, {site.ClearImages} clear and {site.CloudyImages} cloudy images."
                );
                return (
                    result,
                    string.Join(
                        '\n',
                        [
                            .. lines,
                            result.Updated ? $"Wrote {result.Report}." : $"Nothing is new, so {result.Report} stands.",
                        ]
                    )
                );
            }
        );
    }
}
