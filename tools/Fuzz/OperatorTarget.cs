using System.Text;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Fuzz;

/// <summary>The operator's lines, with the upload of a plan.</summary>
internal sealed class OperatorTarget : PortTarget
{
    public override IEnumerable<byte[]> Seeds()
    {
        byte[] plan = Benches.PlanOf(Benches.Quick);
        yield return Lines(
            OneSecond, "new", "start", "target 45.5", "bolus propofol 20", "bolus remifentanil 0.125", "ack",
            "acknowledge", "syringe propofol", "syringe remifentanil 30", "status", "help", "stop now", "STARX\bT");
        yield return Lines(NoPause, "plan begin 4", "plan 4E54504C", "plan end");
        yield return Lines(
            NoPause,
            [$"plan begin {plan.Length}", .. plan.Chunk(77).Select(part => "plan " + Convert.ToHexString(part)),
                "plan end"]);
    }

    protected override void Send(VirtualBench bench, byte[] piece, bool framed, bool alone) =>
        bench.Operator.Type(framed ? [.. piece, (byte)'\n'] : piece);

    private static byte[] Lines(byte pause, params string[] lines) =>
        Pieces(Framed | pause, lines.Select(Encoding.ASCII.GetBytes));
}
