using System.Buffers.Binary;
using NanoTiva.Control;
using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Lab;

/// <summary>Saves a <see cref="Controller"/> as bytes, and makes a new one that carries on from them.</summary>
public static class ControllerState
{
    // The bytes are "NTCS", this number, the plan's length, the plan, the state as doubles, and a CRC-32 of all before
    // it. The number must change whenever a law's Serialize lists something else.
    private const int Format = 2;
    private const int HeaderBytes = 12, ChecksumBytes = 4;

    private static ReadOnlySpan<byte> Magic => "NTCS"u8;

    /// <summary>The controller's plan, target, rates, drug models and all that it has learnt.</summary>
    public static byte[] Save(Controller controller)
    {
        ArgumentNullException.ThrowIfNull(controller);
        byte[] plan = controller.Plan.ToBytes();
        using var stream = new MemoryStream();
        using var output = new BinaryWriter(stream);
        output.Write(Magic);
        output.Write(Format);
        output.Write(plan.Length);
        output.Write(plan);
        StateList.Of(controller.Serialize).ForEach(output.Write);
        output.Write(Crc32.Compute(stream.GetBuffer(), 0, (int)stream.Length));
        return stream.ToArray();
    }

    /// <summary>
    /// A new controller in the saved state. Its solver starts cold, so its first step may take more work than the
    /// saved controller's would, and its rates can differ by rounding error.
    /// </summary>
    /// <exception cref="ArgumentException">The bytes are not a whole, intact state from <see cref="Save"/>.</exception>
    public static Controller Restore(byte[] saved)
    {
        ArgumentNullException.ThrowIfNull(saved);
        int end = saved.Length - ChecksumBytes;
        Require(end >= HeaderBytes && saved.AsSpan().StartsWith(Magic), "These bytes are not a saved controller.");
        Require(
            BinaryPrimitives.ReadUInt32LittleEndian(saved.AsSpan(end)) == Crc32.Compute(saved, 0, end),
            "The saved controller is corrupt or cut short: its checksum is wrong.");

        const string otherVersion = "The controller was saved by a version of NanoTiva whose state differs.";
        using var input = new BinaryReader(new MemoryStream(saved, Magic.Length, end - Magic.Length));
        (int format, int planBytes) = (input.ReadInt32(), input.ReadInt32());
        Require(format == Format && planBytes >= 0 && planBytes <= end - HeaderBytes, otherVersion);
        var controller = new Controller(ReadPlan(input.ReadBytes(planBytes)));
        int count = StateList.Of(controller.Serialize).Count;
        Require(HeaderBytes + planBytes + count * sizeof(double) == end, otherVersion);
        StateList.Restore(Enumerable.Range(0, count).Select(_ => input.ReadDouble()), controller.Serialize);
        return controller;
    }

    private static Plan ReadPlan(byte[] bytes)
    {
        try
        {
            return Plan.FromBytes(bytes);
        }
        catch (PlanException e)
        {
            throw new ArgumentException($"The saved controller's plan cannot be read. {e.Message}", e);
        }
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new ArgumentException(otherwise);
        }
    }
}
