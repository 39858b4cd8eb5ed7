using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Plans;

namespace NanoTiva.Host.Simulation;

/// <summary>Keeps a case's log, and reads each record back from its bytes as it is written.</summary>
internal sealed class LogTap : ILogSink
{
    private const int VersionAt = 1, KindAt = 2;

    private readonly MemoryLog kept = new();
    private readonly LoggedDecision last = new();
    private Plan? plan;
    private RecordKind lastKind;

    public event Action<LoggedDecision>? Logged;

    public event Action? PoweredUp;

    /// <summary>It has powered up on a plan, as a board does, and not from a log.</summary>
    public event Action? Reset;

    public Plan Plan => plan ?? throw new InvalidOperationException("No plan has been logged.");

    /// <summary>The plan's target, or the last that the firmware accepted.</summary>
    public double TargetBis { get; private set; }

    public bool Write(byte[] record, int count)
    {
        var payload = new ArraySegment<byte>(record, LogFormat.HeaderBytes, count - LogFormat.Overhead);
        switch ((RecordKind)record[KindAt])
        {
            case RecordKind.Session:
                PoweredUp?.Invoke();
                break;
            case RecordKind.Plan when plan is null:
                plan = Plan.FromBytes([.. payload]);
                TargetBis = plan.TargetBis;
                break;
            case RecordKind.Plan when lastKind == RecordKind.Session:
                Reset?.Invoke();
                break;
            case RecordKind.Decision:
                last.Read(new(0, record[VersionAt], RecordKind.Decision, record[LogFormat.SequenceAt], payload));
                bool newTarget = last is { Input.Command: Command.Target, Decision.Refusal: Refusal.None };
                TargetBis = newTarget ? last.Input.Thousandths / 1000.0 : TargetBis;
                Logged?.Invoke(last);
                break;
        }

        lastKind = (RecordKind)record[KindAt];
        return kept.Write(record, count);
    }

    public void ForgetTarget() => TargetBis = Plan.TargetBis;

    public byte[] ToArray() => kept.ToArray();
}
