using System.CommandLine;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Text.CommandLine;

namespace ChlEdge.Device.Cli;

/// <summary>The options that describe the sensor.</summary>
internal sealed class EstimatorOptions
{
    private static readonly EstimatorSettings Defaults = new();

    private readonly Option<double> _sensorSd = Options.Number(
        "--sensor-sd",
        "The noise of one reading, in log10.",
        0,
        2,
        Defaults.SensorSdLog10
    );
    private readonly Option<double> _biasSd = Options.Number(
        "--bias-sd",
        "The doubt about the sensor's gain, in log10. 0 trusts it not to err or drift.",
        0,
        2,
        Defaults.BiasSdLog10
    );
    private readonly Option<bool> _frozen = new("--frozen")
    {
        Description = "The ocean does not change, and readings need no daylight correction.",
    };

    public EstimatorOptions(Command command)
    {
        command.Add(_sensorSd);
        command.Add(_biasSd);
        command.Add(_frozen);
    }

    public EstimatorSettings Read(ParseResult parsed) =>
        new()
        {
            SensorSdLog10 = parsed.GetValue(_sensorSd),
            BiasSdLog10 = parsed.GetValue(_biasSd),
            DriftSdLog10PerDay = parsed.GetValue(_biasSd) == 0 ? 0 : Defaults.DriftSdLog10PerDay,
            Frozen = parsed.GetValue(_frozen),
        };
}
