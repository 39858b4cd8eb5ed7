using System.Buffers.Binary;
using NanoTiva.Plans;
using static System.FormattableString;

namespace NanoTiva.Host.Simulation;

/// <summary>Sends a plan, and then checks by its checksum that the controller holds it.</summary>
internal sealed class UploadRequest(byte[] plan) : Request(Invariant($"plan begin {plan.Length}"))
{
    private const int BytesPerLine = 76;

    private readonly Queue<string> lines =
        new([.. plan.Chunk(BytesPerLine).Select(bytes => $"plan {Convert.ToHexString(bytes)}"), "plan end", "plan"]);

    public override bool HasSeveralSteps => true;

    // An interpreter takes seconds to check a plan and set up its controller.
    public override int PatienceMs => lines.Count == 1 ? 20_000 : base.PatienceMs;

    /// <summary>A plan's checksum as the operator port writes it.</summary>
    public static string ChecksumOf(byte[] plan) =>
        Invariant($"{BinaryPrimitives.ReadUInt32LittleEndian(plan.AsSpan(^PlanReader.ChecksumBytes)):X8}");

    protected override string? Continue(string answer)
    {
        if (!lines.TryDequeue(out string? next))
        {
            Finish(answer == $"ok plan {ChecksumOf(plan)}"
                ? null
                : $"the plan that was sent has the checksum {ChecksumOf(plan)}, and the controller says '{answer}'");
        }

        return next;
    }
}

/// <summary>Reads back the plan in force.</summary>
internal sealed class DownloadRequest(Action<Plan> received) : Request("download 0")
{
    private readonly List<byte> bytes = [];

    public override bool HasSeveralSteps => true;

    protected override string? Continue(string answer)
    {
        try
        {
            if (answer != "ok" && bytes.Count <= PlanReader.MaxBytes)
            {
                bytes.AddRange(Convert.FromHexString(answer.AsSpan("ok ".Length)));
                return Invariant($"download {bytes.Count}");
            }

            if (bytes.Count > 0)
            {
                received(Plan.FromBytes([.. bytes]));
            }

            Finish();
        }
        catch (Exception e) when (e is FormatException or PlanException)
        {
            Finish($"the controller's plan cannot be read. {e.Message.TrimEnd('.')}");
        }

        return null;
    }
}
