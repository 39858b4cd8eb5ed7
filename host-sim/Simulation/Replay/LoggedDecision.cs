using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Plans;
using NanoTiva.Qp;
using static NanoTiva.Firmware.Log.DecisionFields;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// The latest input and decision of a log, in any format. Give it each decision's record in turn, since a
/// short one holds only what has changed.
/// </summary>
internal sealed class LoggedDecision
{
    private const Alarms StorageAlarms =
        Alarms.LogFailed | Alarms.JournalFailed | Alarms.JournalDamaged | Alarms.JournalSlow;

    private readonly int[] fields = new int[StepCount];
    private readonly long[] counterNanolitres = new long[2];

    public SupervisorInput Input { get; } = new();

    public Decision Decision { get; } = new();

    /// <summary>New rates were set, and the properties of a step are this decision's.</summary>
    public bool Stepped { get; private set; }

    public QpStatus StepStatus => (QpStatus)fields[Status];

    /// <summary>The law's answer at the last step, before any limit.</summary>
    public Rates AskedRates => new(fields[Asked] / 1e6, fields[Asked + 1] / 1e6);

    /// <summary>What cut that answer.</summary>
    public (RateLimit Propofol, RateLimit Remifentanil) LimitsMet =>
        ((RateLimit)(fields[Limits] & 3), (RateLimit)(fields[Limits] >> 2));

    /// <summary>The model's effect sites at the last step.</summary>
    public (double Propofol, double Remifentanil) EffectCe => (fields[Effect] / 1e6, fields[Effect + 1] / 1e6);

    /// <summary>The levels to hold without BIS at the last step.</summary>
    public (double Propofol, double Remifentanil) HeldCe => (fields[Held] / 1e6, fields[Held + 1] / 1e6);

    /// <summary>False if the record cannot be a decision's.</summary>
    public bool Read(LogRecord record)
    {
        int[]? numbers = EarlierLogFormats.Upgrade(record.Version, record.Numbers());
        if (numbers is not { Length: ShortCount or PlainCount or StepCount })
        {
            return false;
        }

        numbers.CopyTo(fields, 0);
        Stepped = numbers.Length == StepCount;
        if (numbers.Length == ShortCount)
        {
            fields.AsSpan(Seconds..Verdict).Clear();
            fields[Seconds] = 1;
        }

        Input.Seconds = fields[Seconds];
        Input.BisTenths = (fields[Reading] & 1023) - 1;
        Input.SqiTenths = fields[Reading] >> 10;
        Input.SuppressionTenths = (fields[Eeg] & 1023) - 1;
        Input.EmgTenths = (fields[Eeg] >> 10) - 1;
        Input.Monitor = (MonitorStatus)(fields[Devices] & 7);
        Input.StorageAlarms = (Alarms)fields[AlarmBits] & StorageAlarms;
        Input.Command = (Command)fields[CommandCode];
        Input.Thousandths = fields[Thousandths];
        ReadPump(0, Input.Propofol, Decision.Propofol, record.Version, numbers.Length > ShortCount);
        ReadPump(1, Input.Remifentanil, Decision.Remifentanil, record.Version, numbers.Length > ShortCount);
        CopyDecisionTo(Decision);
        return Input is { Seconds: >= 0 and <= SupervisorInput.MaxSeconds, BisTenths: <= 1000 }
            && Enum.IsDefined(Input.Command) && Enum.IsDefined(Input.Monitor) && Enum.IsDefined(Decision.Refusal)
            && Enum.IsDefined(Input.Propofol.Status) && Enum.IsDefined(Input.Remifentanil.Status)
            && Input is { SuppressionTenths: <= 1000, EmgTenths: >= SupervisorInput.NoReading and <= 1000 }
            && Enum.IsDefined(Decision.Mode) && fields[Ordered] >= 0 && fields[Ordered + 1] >= 0;
    }

    /// <summary>Whether a supervisor that was just given the input decided the same in every logged way.</summary>
    public bool AgreesWith(CaseSupervisor supervisor)
    {
        Span<int> logged = fields.AsSpan(Verdict..(Stepped ? StepCount : PlainCount));
        int[] decided = new int[StepCount];
        Forget(decided);
        int count = Store(Input, supervisor, decided);

        // A quicker way to the same answer is no other decision.
        decided[Work] = fields[Work];
        return logged.SequenceEqual(decided.AsSpan(Verdict..count));
    }

    public void CopyDecisionTo(Decision decision)
    {
        int verdict = fields[Verdict];
        decision.Mode = (Mode)(verdict & 7);
        decision.Sounding = (AlarmPriority)((verdict >> SoundingShift) & 3);
        decision.Refusal = (Refusal)((verdict >> RefusalShift) & 31);
        decision.Alarms = (Alarms)fields[AlarmBits];
        foreach ((int drug, PumpOrder order) in new[] { decision.Propofol, decision.Remifentanil }.Index())
        {
            order.Action = (PumpAction)((verdict >> (OrderShift + 4 * drug)) & 3);
            order.Release = (PumpRelease)((verdict >> (OrderShift + 2 + 4 * drug)) & 3);
            order.MicrolitresPerHour = fields[Ordered + drug];
        }
    }

    // The pump may be running at any rate that it has been ordered since it last confirmed one. The formats without a
    // run-on counted all of it as given once the pump fell silent.
    private static int RunOnFromOrders(PumpReport pump, PumpOrder earlierOrder) =>
        pump.Status is PumpStatus.Silent or PumpStatus.Connecting ? 0 : Math.Max(
            pump.Confirmed ? 0 : pump.RunOnMicrolitres,
            (int)(earlierOrder.MicrolitresPerHour / 3600.0 * DrugPlan.OverrunSeconds));

    private void ReadPump(int drug, PumpReport pump, PumpOrder earlierOrder, int version, bool isFull)
    {
        int state = fields[Devices] >> (3 + 7 * drug);
        pump.Status = (PumpStatus)(state & 7);
        pump.Confirmed = (state & 8) != 0;
        pump.FoundUsed = (state & 16) != 0;
        pump.Restarted = (state & 32) != 0;
        pump.CounterZeroed = (state & 64) != 0;
        pump.Unverified = (state & UnverifiedBit) != 0;
        pump.Nanolitres = fields[Nanolitres + drug];
        pump.ExcessMicrolitres = fields[Excess + drug];
        pump.ReadMicrolitres = fields[LastRead + drug];
        pump.MarginMicrolitres = fields[Margins + drug];
        bool holdsRunOn = EarlierLogFormats.HasRunOn(version) && (isFull || !pump.Confirmed);
        pump.RunOnMicrolitres = holdsRunOn ? fields[RunOn + drug] : RunOnFromOrders(pump, earlierOrder);
        counterNanolitres[drug] =
            isFull ? 1000L * fields[Counters + drug] : counterNanolitres[drug] + pump.Nanolitres;
        pump.CounterMicrolitres = (int)((counterNanolitres[drug] + 500) / 1000);
    }
}
