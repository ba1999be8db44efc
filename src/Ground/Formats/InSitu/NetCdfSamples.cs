using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Ground.Formats.NetCdf;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.InSitu;

/// <summary>Reads the measurements of a glider, float, mooring or tower from NetCDF.</summary>
internal sealed class NetCdfSamples
{
    private readonly Dataset _file;
    private readonly InSituSettings _settings;
    private readonly RowTally _tally = new("element");
    private readonly MeasuredVariable _measured;
    private readonly SampleAxes _axes;
    private readonly double[]? _seconds;

    private NetCdfSamples(Dataset file, InSituSettings settings)
    {
        _file = file;
        _settings = settings;
        _measured = MeasuredVariable.In(file, settings.Column, _tally.Notes);
        _axes = new(file, _measured.Variable);
        _seconds = _axes.Seconds(settings.Style);
    }

    public static InSituData Read(Dataset file, InSituSettings settings) => new NetCdfSamples(file, settings).Read();

    private InSituData Read()
    {
        double[]? lat = Follow(_file.Latitudes, InterpolatedSensor.PositionReachSeconds)?.Values,
            lon = Follow(_file.Longitudes, InterpolatedSensor.PositionReachSeconds)?.Values;
        bool placed = lat is not null && lon is not null;
        GeoPoint? fixedPosition = _tally.FixedPosition(placed, _settings.Position, PositionInAttributes());
        double[] values = _measured.Read(),
            depths = ReadDepths();
        double[][] extras =
        [
            .. _settings.Extras.Select(name =>
                _axes.Along(_axes.First(_file.Ranked(other => other.IsNumeric ? other.Heading.RankAs(name) : 0)))
            ),
        ];
        bool[] bad = _axes.Bad(_measured.Variable),
            badTime = _axes.Bad(_axes.First(_file.Times));
        int line = 0;
        foreach (int i in _measured.Samples(_axes.Count))
        {
            DateTimeOffset? time = _seconds is null || badTime[i] ? null : CfTime.FromUnixSeconds(_seconds[i]);
            GeoPoint position = fixedPosition ?? new(lat![i], lon![i]);
            RowFault fault = values[i] switch
            {
                double.NaN => RowFault.NoValue,
                _ when bad[i] => RowFault.Flagged,
                _ when _seconds is not null && time is null => RowFault.Time,
                _ when placed && !position.IsValid => RowFault.Position,
                _ => RowFault.None,
            };
            if (fault == RowFault.None)
            {
                _tally.Use(
                    new(++line, time, position, Depths.OrNull(depths[i]), values[i])
                    {
                        Extras = Array.ConvertAll(extras, extra => extra[i]),
                    }
                );
            }
            else
            {
                _tally.Skip(++line, values[i], fault);
            }
        }

        return _tally.Finish(_file.Format, _measured.Quantity);
    }

    /// <summary>A coordinate for each sample. Where a vehicle logs it at other times than the value, it is interpolated.</summary>
    private (Variable Source, double[] Values)? Follow(IReadOnlyList<Variable> candidates, double reachSeconds)
    {
        Variable? linedUp = _axes.First(candidates),
            source = linedUp;
        if (
            _seconds is not null
            && _axes.Count > 1
            && candidates is [{ Shape: [> 1] } best, ..]
            && linedUp is null or { Count: 1 }
            && new SampleAxes(_file, best).First(_file.Times) is { Count: > 1 }
        )
        {
            source = best;
        }

        if (source is null)
        {
            return null;
        }

        SampleAxes own = source == linedUp ? _axes : new(_file, source);
        double[] logged =
        [
            .. own.Along(source)
                .Zip(
                    own.Bad(source, source.Heading.DepthRank + source.Heading.PressureRank > 0 ? null : "POSITION_QC"),
                    (value, bad) => bad ? double.NaN : value
                ),
        ];
        double[] values = own == _axes ? logged : _axes.Along(null);

        // Only along one vehicle's own series: neighbours in a set of profiles or stations say nothing of each other.
        bool isSeries =
            source.Count > 1
            && (
                own != _axes
                || (source.Count == _axes.Count && source.Shape.Count(length => length > 1) == 1 && IsOneVehicle())
            );
        if (_seconds is not null && isSeries && values.Any(double.IsNaN))
        {
            var track = new InterpolatedSensor(
                (own == _axes ? _seconds : own.Seconds(_settings.Style)!).Zip(logged),
                reachSeconds,
                _file.Longitudes.Contains(source)
            );
            values = [.. values.Select((value, i) => double.IsNaN(value) ? track.At(_seconds[i]) : value)];
            _tally.Notes.Add($"{source} is interpolated in time where it is missing.");
        }

        return (source, values);
    }

    private bool IsOneVehicle() =>
        _seconds!.Where(double.IsFinite).ToArray() is var times
        && times.Length > 1
        && times[^1] > times[0]
        && !_file.Attributes.Text("featureType").Equals("point", StringComparison.OrdinalIgnoreCase)
        && !_file.Variables.Any(other =>
            other.Attributes.Text("cf_role") is "trajectory_id" or "timeseries_id"
            && other.Shape is [> 1, ..]
            && (other.IsNumeric || other.HoldsStrings || other.Shape.Length > 1)
        );

    private double[] ReadDepths()
    {
        Variable[] depths = _file.Ranked(other =>
            other.IsNumeric ? Rank(other.Heading.DepthRank, other.StandardName == "depth") : 0
        );

        // A tower's "Pressure" is the air's.
        Variable[] pressures = _file.Ranked(other =>
            other.IsNumeric && other.Units.Length > 0
                ? Rank(other.Heading.PressureRank, other.StandardName == "sea_water_pressure")
                : 0
        );
        if (
            (
                Follow(depths, InterpolatedSensor.DepthReachSeconds)
                ?? Follow(pressures, InterpolatedSensor.DepthReachSeconds)
            )
            is not
            ({ } source, { } values)
        )
        {
            return _axes.Along(null);
        }

        bool isPressure = !depths.Contains(source);
        _tally.Notes.AddRange(isPressure ? [$"depth is taken from {source}."] : []);
        double metres =
            Depths.MetresPerUnit(source.Heading, isPressure) * (source.Attributes.Text("positive") == "up" ? -1 : 1);
        return Array.ConvertAll(values, value => value * metres);
    }

    /// <summary>A fixed platform may give its place only as the limits of its coverage.</summary>
    private GeoPoint? PositionInAttributes()
    {
        double Only(string axis, string name) =>
            _file.Attributes.Number(name, axis, $"site_{name}")
            ?? (
                _file.Attributes.Number($"geospatial_{axis}_min") is { } least
                && least == _file.Attributes.Number($"geospatial_{axis}_max")
                    ? least
                    : double.NaN
            );
        return new GeoPoint(Only("lat", "latitude"), Only("lon", "longitude")) is { IsValid: true } position
            ? position
            : null;
    }

    /// <summary>A variable's own name counts for more than its standard name.</summary>
    private static int Rank(int headingRank, bool hasStandardName) =>
        (headingRank == 2 ? 2 : 0) + (hasStandardName ? 1 : 0);
}
