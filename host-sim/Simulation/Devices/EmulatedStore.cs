using NanoTiva.Firmware.Log;

namespace NanoTiva.Host.Simulation;

/// <summary>A board's flash. It is harsher than a real file system: a slot is overwritten in place.</summary>
internal sealed class EmulatedStore : IJournalStore
{
    /// <summary>Raised with the slot after each write.</summary>
    public event Action<int>? Written;

    public byte[][] Slots { get; private init; } = [[], [], []];

    public bool Missing { get; set; }

    public bool Full { get; set; }

    /// <summary>For how long a write holds up the firmware.</summary>
    public int WriteMs { get; set; }

    /// <summary>The power fails once this many more bytes have been written. Nothing is stored after that.</summary>
    public int? BytesUntilCut { get; set; }

    /// <summary>A working store with the same content.</summary>
    public EmulatedStore Copy() => new() { Slots = [.. Slots.Select(slot => slot.ToArray())] };

    public byte[]? Read(int slot) => Missing ? null : [.. Slots[slot]];

    public int Write(int slot, byte[] bytes, int count)
    {
        if (Missing || Full)
        {
            return -1;
        }

        int written = Math.Min(count, BytesUntilCut ?? count);
        BytesUntilCut -= written;
        Slots[slot] = written == count ? bytes[..count] : [.. bytes[..written], .. Slots[slot].Skip(written)];
        Written?.Invoke(slot);
        return WriteMs;
    }
}
