using NanoTiva.Control;
using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Input;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// A case log played through a new supervisor, which ends in the state that the logged one was in. Decisions made
/// under this version's rules are made again and compared. Those of other rules are taken as they stand, while the
/// supervisor still learns from the logged doses and readings.
/// </summary>
internal sealed class LoggedCase
{
    /// <summary>A gap longer than this is not simulated: no drug is left to account for.</summary>
    public const int MaxGapSeconds = SupervisorInput.MaxSeconds;

    private readonly LoggedDecision logged = new();
    private CaseSupervisor? supervisor;
    private bool anyHistory, restored;

    public CaseSupervisor Supervisor =>
        supervisor ?? throw new BadInputException("the log holds no plan, so it is not a case log.");

    public byte[] PlanBytes { get; private set; } = [];

    /// <summary>The last decision played.</summary>
    public SupervisorInput Last => logged.Input;

    public int Decisions { get; private set; }

    /// <summary>The rules that made the last decision.</summary>
    public int RulesId { get; private set; } = Rules.Id;

    /// <summary>The decisions that other rules made.</summary>
    public int Unchecked { get; private set; }

    /// <summary>The decisions that differ in any way from the logged ones.</summary>
    public int Disagreements { get; private set; }

    /// <summary>Where records are missing before the end, the byte at which the first one after them begins.</summary>
    public int? GapAtByte { get; private set; }

    /// <summary>Bytes before the first intact plan, if records are missing among them.</summary>
    public int SkippedBytes { get; private set; }

    /// <summary>Bytes after the last intact record, as a kill in mid-write leaves.</summary>
    public int TornBytes { get; private set; }

    /// <summary>The time of day of the last decision, if the controller had a calendar clock.</summary>
    public long? LastUnixSeconds { get; private set; }

    /// <summary>
    /// Set when the supervisor has taken its history from a journal: the µL that each pump had been logged as giving
    /// since that checkpoint, and which the next decisions count again.
    /// </summary>
    public (int Propofol, int Remifentanil)? Recounted { get; private set; }

    /// <param name="played">Called after each decision.</param>
    /// <exception cref="BadInputException">It is not a case log, or not one that this version reads.</exception>
    public static LoggedCase Play(byte[] bytes, Action<LoggedCase>? played = null)
    {
        var log = new LoggedCase { TornBytes = bytes.Length };
        byte expected = 0;
        foreach (LogRecord record in LogRecords.Find(bytes))
        {
            if (record.Version is < 1 or > LogFormat.Version)
            {
                throw new BadInputException(
                    $"the log is in format {record.Version}, and this version reads 1 to {LogFormat.Version}.");
            }

            // A new session starts its numbers again, and may follow the torn last record of the one before.
            bool follows = record.Sequence == expected && record.Offset == bytes.Length - log.TornBytes;
            log.GapAtByte ??= follows || record.Kind == RecordKind.Session ? null : record.Offset;
            expected = (byte)(record.Sequence + 1);
            log.TornBytes = bytes.Length - record.End;
            log.RulesId = record.Version == 1 ? Rules.OfFormat1 : log.RulesId;
            try
            {
                log.Take(record, played);
            }
            catch (Exception e) when (e is ArgumentException or IndexOutOfRangeException
                && (log.restored || record.Kind == RecordKind.Checkpoint))
            {
                // A checkpoint can hold a state that no case leads to.
                throw Malformed(record);
            }
        }

        _ = log.Supervisor;
        return log;
    }

    private static BadInputException Malformed(LogRecord record) =>
        new($"the log's record at byte {record.Offset} has a right checksum but impossible contents.");

    private void Take(LogRecord record, Action<LoggedCase>? played)
    {
        switch (record.Kind)
        {
            case RecordKind.Plan:
                TakePlan(record);
                break;
            case RecordKind.Session:
                int[] numbers = record.Numbers() ?? [];
                long seconds = numbers is [>= 0 and < 128 and int high, >= 0 and int low, ..]
                    && numbers.Length == (record.Version == 1 ? 2 : 3)
                    ? ((long)high << 30) + low
                    : throw Malformed(record);
                LastUnixSeconds = seconds == 0 ? null : seconds;
                RulesId = numbers is [_, _, int rules] ? rules : RulesId;
                break;
            case RecordKind.Checkpoint when supervisor is not null:
                TakeCheckpoint(record);
                break;
            case RecordKind.Decision when supervisor is not null:
                PlayDecision(record);
                played?.Invoke(this);
                break;
        }
    }

    private void TakePlan(LogRecord record)
    {
        // The plan is logged again as a case begins, so a capture loses nothing by what it missed before that.
        if (supervisor is null && GapAtByte is not null)
        {
            (SkippedBytes, GapAtByte) = (record.Offset, null);
        }

        try
        {
            PlanBytes = [.. record.Payload];
            supervisor = new CaseSupervisor(PlanCheck.Read(PlanBytes));
            Recounted = null;
        }
        catch (PlanException e)
        {
            throw new BadInputException($"the log's plan cannot be read. {e.Message}", e);
        }
    }

    private void TakeCheckpoint(LogRecord record)
    {
        byte[] whole = record.Payload.Array![record.Offset..record.End];
        var checkpoint = new Checkpoint(whole, whole.Length - LogFormat.ChecksumBytes);
        checkpoint.Restore(Supervisor);
        restored = true;
        RulesId = checkpoint.RulesId;
        Recounted = !Supervisor.HasHistory ? null
            : !anyHistory ? (0, 0)
            : (Math.Max(0, Last.Propofol.CounterMicrolitres - checkpoint.Propofol.Counter),
                Math.Max(0, Last.Remifentanil.CounterMicrolitres - checkpoint.Remifentanil.Counter));
    }

    private void PlayDecision(LogRecord record)
    {
        if (!logged.Read(record))
        {
            throw Malformed(record);
        }

        if (logged.Stepped && Supervisor.Dosing.Controller.Law is ExternalLaw program)
        {
            // A program's answers are inputs, like the readings.
            (program.PropofolMgPerSecond, program.RemifentanilUgPerSecond) =
                logged.StepStatus == QpStatus.Optimal ? logged.AskedRates : new Rates(double.NaN, double.NaN);
        }

        if (RulesId == Rules.Id)
        {
            Supervisor.Handle(Last);
            Disagreements += logged.AgreesWith(Supervisor) ? 0 : 1;
        }
        else
        {
            Follow(Supervisor);
            Unchecked++;
        }

        Decisions++;
        anyHistory |= Supervisor.HasHistory;

        // A resume's seconds are the gap before its session began.
        LastUnixSeconds += Last.Command == Command.Resume ? 0 : Last.Seconds;
    }

    // These rules might refuse what those accepted, or the reverse. What happened is what the log says.
    private void Follow(CaseSupervisor follower)
    {
        Command command = Last.Command;
        bool accepted = logged.Decision.Refusal == Refusal.None;
        if (accepted && !follower.HasHistory
            && command is Command.Start or Command.Manual or Command.PropofolBolus or Command.RemifentanilBolus)
        {
            follower.Phase = Phase.Primed;
        }

        Last.Command = accepted ? command : Command.None;
        follower.Handle(Last);
        Last.Command = command;

        bool dosing = logged.Decision.Mode is Mode.Automatic or Mode.Fallback or Mode.Manual;
        if (dosing != follower.Phase >= Phase.Inducing)
        {
            follower.Phase = dosing ? Phase.Maintaining : Phase.Stopped;
        }

        logged.CopyDecisionTo(follower.Decision);
        Plan plan = follower.Plan;
        follower.Dosing.Propofol.Rate = logged.Decision.Propofol.MicrolitresPerHour * plan.Propofol.AmountPerMl / 3.6e6;
        follower.Dosing.Remifentanil.Rate =
            logged.Decision.Remifentanil.MicrolitresPerHour * plan.Remifentanil.AmountPerMl / 3.6e6;
    }
}
