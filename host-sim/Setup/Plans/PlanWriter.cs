using System.Buffers.Binary;
using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>Writes the format that <see cref="PlanReader"/> describes and reads.</summary>
internal sealed class PlanWriter(BinaryWriter output) : PlanCodec
{
    public static byte[] ToBytes(Plan plan)
    {
        using var stream = new MemoryStream();
        using var output = new BinaryWriter(stream);
        output.Write(PlanReader.Magic);
        output.Write((ushort)PlanReader.Version);
        output.Write((ushort)0);
        plan.Serialize(new PlanWriter(output));
        output.Write(0u);

        byte[] bytes = stream.ToArray();
        int end = bytes.Length - PlanReader.ChecksumBytes;
        BinaryPrimitives.WriteUInt16LittleEndian(bytes.AsSpan(6), checked((ushort)bytes.Length));
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(end), Crc32.Compute(bytes, 0, end));
        return bytes;
    }

    protected override int SerializeByte(int value)
    {
        output.Write(checked((byte)value));
        return value;
    }

    protected override double SerializeDouble(double value)
    {
        output.Write(value);
        return value;
    }
}
