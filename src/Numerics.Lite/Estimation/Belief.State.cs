using System.Runtime.InteropServices;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Numerics.Estimation;

// Saving, restoring and copying, all exact to the bit.
public sealed partial class Belief
{
    internal Belief Clone()
    {
        var copy = new Belief(Prior, Settings) { Time = Time };
        for (int slot = 0; slot < _anchors.Count; slot++)
        {
            copy._anchors.Place(slot, _anchors.Cells[slot]);
        }

        _anchors.Precision.CopyTo(copy._anchors.Precision);
        Covariance.CopyTo(copy.Covariance);
        _weights.CopyTo(copy._weights, 0);
        return copy;
    }

    /// <summary>Starts sensor 0 from what is known of it, in a belief that has had no reading.</summary>
    internal void StartSensor(SensorEstimate known)
    {
        int index = GainIndex(0);
        foreach (Estimate term in (ReadOnlySpan<Estimate>)[known.Gain, known.DriftPerDay, known.Quenching])
        {
            _weights[index] = term.Log10;
            _covariance[index, index] = term.SdLog10 * term.SdLog10;
            index++;
        }
    }

    internal void Save(BinaryWriter writer)
    {
        writer.Write(Time?.UtcTicks ?? -1);
        writer.Write(_firstAnchor);
        writer.Write(_anchors.Count);
        writer.Write(MemoryMarshal.AsBytes(_anchors.Cells));
        writer.Write(MemoryMarshal.AsBytes(_weights.AsSpan(0, Size)));
        foreach (Dense<double> symmetric in (ReadOnlySpan<Dense<double>>)[Covariance, _anchors.Precision])
        {
            for (int row = 0; row < symmetric.Rows; row++)
            {
                writer.Write(MemoryMarshal.AsBytes(symmetric[row][row..]));
            }
        }
    }

    /// <summary>Reads into a new belief what <see cref="Save"/> wrote.</summary>
    internal void Load(BinaryReader reader)
    {
        long ticks = reader.ReadInt64();
        Time = ticks < 0 ? null : new DateTimeOffset(ticks, TimeSpan.Zero);
        int firstAnchor = reader.ReadInt32();
        int anchors = reader.ReadInt32();
        if (firstAnchor != _firstAnchor || anchors < 0 || anchors > _weights.Length - _firstAnchor)
        {
            throw new InvalidDataException("The saved belief was made with another pack or other settings.");
        }

        for (int slot = 0; slot < anchors; slot++)
        {
            int cell = reader.ReadInt32();
            _anchors.Place(
                slot,
                (uint)cell < Prior.Sea.Cells
                    ? cell
                    : throw new InvalidDataException("The saved belief was made for another sea.")
            );
        }

        reader.ReadExactly(MemoryMarshal.AsBytes(_weights.AsSpan(0, Size)));
        foreach (Dense<double> symmetric in (ReadOnlySpan<Dense<double>>)[Covariance, _anchors.Precision])
        {
            for (int row = 0; row < symmetric.Rows; row++)
            {
                reader.ReadExactly(MemoryMarshal.AsBytes(symmetric[row][row..]));
                for (int column = 0; column < row; column++)
                {
                    symmetric[row, column] = symmetric[column, row];
                }
            }
        }
    }
}
