using System.Buffers.Binary;
using NanoTiva.Host.Simulation;
using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Fuzz;

/// <summary>A plan's bytes, with their length and checksum put right. One that is accepted is dosed by.</summary>
internal sealed class PlanTarget : ITarget
{
    private const int LengthAt = 6;

    public static void Seal(ArraySegment<byte> plan)
    {
        if (plan.Count >= PlanReader.HeaderBytes + PlanReader.ChecksumBytes)
        {
            int end = plan.Count - PlanReader.ChecksumBytes;
            BinaryPrimitives.WriteUInt16LittleEndian(plan.AsSpan(LengthAt), (ushort)plan.Count);
            BinaryPrimitives.WriteUInt32LittleEndian(plan.AsSpan(end), Crc32.Compute([.. plan], 0, end));
        }
    }

    public IEnumerable<byte[]> Seeds() =>
        FaultDraw.Controllers.Select(controller => Benches.PlanOf(Benches.Quick with { Controller = controller }));

    public void Run(byte[] input)
    {
        Seal(input);
        VirtualBench bench = Benches.For(Benches.Quick);
        try
        {
            bench.Firmware.LoadPlan(input);
        }
        catch (PlanException)
        {
            return;
        }

        // An induction, a bolus and a loss of the signal bring most of a plan's numbers into play.
        bench.RunUntil(11);
        bench.Type("bolus propofol 50");
        bench.Rig.Monitor.SignalLost = true;
        bench.RunUntil(27);
    }
}
