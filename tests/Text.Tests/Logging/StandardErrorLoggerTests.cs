using ChlEdge.Text.Logging;

namespace ChlEdge.Text.Tests.Logging;

public class StandardErrorLoggerTests
{
    [Fact]
    public void A_script_reads_each_level_by_its_word_and_no_steps() =>
        Assert.Equal(["alert: a", "error: b", "warning: c", "note: d", "e"], EveryLevel(LogReader.Script));

    [Fact]
    public void A_person_is_shown_the_steps_too() => Assert.Equal("f...", EveryLevel(LogReader.Terminal)[^1]);

    // The numbers are SD_ALERT, SD_ERR, SD_WARNING, SD_NOTICE and SD_INFO of sd-daemon(3).
    [Fact]
    public void The_journal_is_given_syslogs_priorities() =>
        Assert.Equal(
            ["<1>alert: a", "<3>error: b", "<4>warning: c", "<5>note: d", "<6>e"],
            EveryLevel(LogReader.Journal)
        );

    [Fact]
    public void A_users_text_forges_no_line_and_is_no_template()
    {
        using var text = new StringWriter { NewLine = "\n" };
        new StandardErrorLogger(text, LogReader.Journal).Warn("{name}.csv\n<0>fire");
        Assert.Equal("<4>warning: {name}.csv <0>fire\n", text.ToString());
    }

    private static string[] EveryLevel(LogReader reader)
    {
        using var text = new StringWriter();
        var log = new StandardErrorLogger(text, reader);
        log.Alert("a");
        log.Error("b");
        log.Warn("c");
        log.Note("d");
        log.Inform("e");
        log.Step("f");
        return text.ToString().Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries);
    }
}
