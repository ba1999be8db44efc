using System.Runtime.InteropServices;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Numerics.Estimation;

// Saving, restoring and copying, all exact to the bit.
public sealed partial class Belief
{
    /// <summary>
    /// The version of what <see cref="Save"/> writes: 1 with one layer, and 2 with more and the widening.
    /// </summary>
    internal byte StateVersion => _layers.Length == 1 ? (byte)1 : (byte)2;

    internal Belief Clone()
    {
        var copy = new Belief(Prior, Settings) { Time = Time, _wildness = _wildness };
        foreach ((Anchors layer, Anchors copied) in _layers.Zip(copy._layers))
        {
            for (int slot = 0; slot < layer.Count; slot++)
            {
                copied.Place(slot, layer.Cells[slot]);
            }

            layer.Precision.CopyTo(copied.Precision);
        }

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
        foreach (Anchors layer in _layers)
        {
            writer.Write(layer.Count);
            writer.Write(MemoryMarshal.AsBytes(layer.Cells));
        }

        writer.Write(MemoryMarshal.AsBytes(_weights.AsSpan(0, Size)));
        foreach (Dense<double> symmetric in Matrices())
        {
            for (int row = 0; row < symmetric.Rows; row++)
            {
                writer.Write(MemoryMarshal.AsBytes(symmetric[row][row..]));
            }
        }

        if (StateVersion > 1)
        {
            _wildness.Save(writer);
        }
    }

    /// <summary>Reads into a new belief what <see cref="Save"/> wrote.</summary>
    internal void Load(BinaryReader reader)
    {
        long ticks = reader.ReadInt64();
        Time = ticks < 0 ? null : new DateTimeOffset(ticks, TimeSpan.Zero);
        if (reader.ReadInt32() != _firstAnchor)
        {
            throw MadeOtherwise();
        }

        Array.ForEach(_layers, layer => LoadCells(reader, layer));
        reader.ReadExactly(MemoryMarshal.AsBytes(_weights.AsSpan(0, Size)));
        foreach (Dense<double> symmetric in Matrices())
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

        if (StateVersion > 1)
        {
            _wildness = Wildness.Load(reader);
        }
    }

    internal static InvalidDataException MadeOtherwise() =>
        new("The saved belief was made with another pack or other settings.");

    private IEnumerable<Dense<double>> Matrices() => _layers.Select(layer => layer.Precision).Prepend(Covariance);

    private void LoadCells(BinaryReader reader, Anchors layer)
    {
        int count = reader.ReadInt32();
        if (count < 0 || count > layer.Capacity)
        {
            throw MadeOtherwise();
        }

        for (int slot = 0; slot < count; slot++)
        {
            int cell = reader.ReadInt32();
            if ((uint)cell >= Prior.Sea.Cells)
            {
                throw new InvalidDataException("The saved belief was made for another sea.");
            }

            layer.Place(slot, cell);
        }
    }
}
