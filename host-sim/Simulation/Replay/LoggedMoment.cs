using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Qp;
using static NanoTiva.Firmware.Log.MomentFields;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// The latest moment of a log and its logged decision, in either format. Give it each moment's record in turn, since a
/// short one holds only what has changed.
/// </summary>
internal sealed class LoggedMoment
{
    private const Alarms StorageAlarms =
        Alarms.LogFailed | Alarms.JournalFailed | Alarms.JournalDamaged | Alarms.JournalSlow;

    private readonly int[] fields = new int[StepCount];
    private readonly long[] counterNanolitres = new long[2];

    public SupervisorInput Input { get; } = new();

    public Decision Decision { get; } = new();

    /// <summary>New rates were set, and the properties of a step are this moment's.</summary>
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

    /// <summary>False if the record cannot be a moment's.</summary>
    public bool Read(LogRecord record)
    {
        int[]? numbers = record.Numbers();
        numbers = record.Version == 1 && numbers is not null ? FromFormat1(numbers) : numbers;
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
        Input.Monitor = (MonitorStatus)(fields[Devices] & 7);
        Input.StorageAlarms = (Alarms)fields[AlarmBits] & StorageAlarms;
        Input.Command = (Command)fields[Word];
        Input.Thousandths = fields[Thousandths];
        ReadPump(0, Input.Propofol, numbers.Length > ShortCount);
        ReadPump(1, Input.Remifentanil, numbers.Length > ShortCount);
        CopyDecisionTo(Decision);
        return Input is { Seconds: >= 0 and <= SupervisorInput.MaxSeconds, BisTenths: <= 1000 }
            && Enum.IsDefined(Input.Command) && Enum.IsDefined(Input.Monitor) && Enum.IsDefined(Decision.Refusal)
            && Enum.IsDefined(Input.Propofol.Status) && Enum.IsDefined(Input.Remifentanil.Status)
            && fields[Ordered] >= 0 && fields[Ordered + 1] >= 0;
    }

    /// <summary>Whether a supervisor that was just given the moment decided the same in every logged way.</summary>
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
        decision.Mode = (Mode)(verdict & 3);
        decision.Sounding = (AlarmPriority)((verdict >> 2) & 3);
        decision.Refusal = (Refusal)((verdict >> 4) & 15);
        decision.Alarms = (Alarms)fields[AlarmBits];
        foreach ((int drug, PumpOrder order) in new[] { decision.Propofol, decision.Remifentanil }.Index())
        {
            order.Action = (PumpAction)((verdict >> (8 + 4 * drug)) & 3);
            order.Release = (PumpRelease)((verdict >> (10 + 4 * drug)) & 3);
            order.MicrolitresPerHour = fields[Ordered + drug];
        }
    }

    // Format 1 wrote every field of every moment. This puts them where format 2 has them.
    private static int[]? FromFormat1(int[] old)
    {
        if (old is not { Length: 19 or 32 } || old[1] is < SupervisorInput.NoReading or > 1000 || old[3] is < 0 or > 7
            || old[13] is < 0 or > 3 || old[15] is < 0 or > 3 || old[16] is < 0 or > 15)
        {
            return null;
        }

        static int State(int old) => (old & 63) | ((PumpStatus)(old & 7) == PumpStatus.Silent ? GuessedBit : 0);
        int action = (int)((Mode)old[13] is Mode.Automatic or Mode.Fallback ? PumpAction.Run : PumpAction.Stop);
        int[] plain =
        [
            (old[1] + 1) | (old[2] << 10), old[8], old[11], old[3] | (State(old[7]) << 3) | (State(old[10]) << 10),
            old[9], old[12], old[0], old[5], old[6], old[7] >> 6, old[10] >> 6,
            old[13] | (old[15] << 2) | (old[16] << 4) | (action << 8) | (action << 12), old[14], old[17], old[18],
        ];
        return old.Length == 19 ? plain :
        [
            .. plain, old[19], old[20], old[24], old[28], old[25] | (old[29] << 2), old[26], old[30], old[27], old[31],
        ];
    }

    private void ReadPump(int drug, PumpReport pump, bool hasCounter)
    {
        int state = fields[Devices] >> (3 + 7 * drug);
        pump.Status = (PumpStatus)(state & 7);
        pump.Confirmed = (state & 8) != 0;
        pump.FoundUsed = (state & 16) != 0;
        pump.Restarted = (state & 32) != 0;
        pump.CounterZeroed = (state & 64) != 0;
        pump.Guessed = (state & GuessedBit) != 0;
        pump.Nanolitres = fields[Nanolitres + drug];
        pump.UnprovenMicrolitres = fields[Unproven + drug];
        counterNanolitres[drug] =
            hasCounter ? 1000L * fields[Counters + drug] : counterNanolitres[drug] + pump.Nanolitres;
        pump.CounterMicrolitres = (int)((counterNanolitres[drug] + 500) / 1000);
    }
}
