using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Input;
using NanoTiva.Plans;

namespace NanoTiva.Host.Simulation;

/// <summary>A case log played through a new supervisor, which ends in the state that the logged one was in.</summary>
internal sealed class LoggedCase
{
    /// <summary>A gap longer than this is not simulated: no drug is left to account for.</summary>
    public const int MaxGapSeconds = Moment.MaxSeconds;

    private readonly int[] decided = new int[MomentFields.StepCount];
    private CaseSupervisor? supervisor;

    public CaseSupervisor Supervisor =>
        supervisor ?? throw new BadInputException("the log holds no plan, so it is not a case log.");

    /// <summary>The last moment played.</summary>
    public Moment Last { get; } = new();

    public int Moments { get; private set; }

    /// <summary>The moments at which the decision differs in any way from the logged one.</summary>
    public int Disagreements { get; private set; }

    /// <summary>Where records are missing before the end, the byte at which the first one after them begins.</summary>
    public int? GapAtByte { get; private set; }

    /// <summary>Bytes after the last intact record, as a kill in mid-write leaves.</summary>
    public int TornBytes { get; private set; }

    /// <summary>The time of day of the last moment, if the controller had a calendar clock.</summary>
    public long? LastUnixSeconds { get; private set; }

    /// <param name="played">Called after each moment.</param>
    /// <exception cref="BadInputException">It is not a case log, or not one that this version reads.</exception>
    public static LoggedCase Play(byte[] bytes, Action<LoggedCase>? played = null)
    {
        var log = new LoggedCase { TornBytes = bytes.Length };
        byte expected = 0;
        foreach (LogRecord record in LogRecords.Find(bytes))
        {
            if (record.Version != LogFormat.Version)
            {
                throw new BadInputException(
                    $"the log is in format {record.Version}, and this version reads {LogFormat.Version}.");
            }

            // A new session starts its numbers again, and may follow the torn last record of the one before.
            bool follows = record.Sequence == expected && record.Offset == bytes.Length - log.TornBytes;
            log.GapAtByte ??= follows || record.Kind == RecordKind.Session ? null : record.Offset;
            expected = (byte)(record.Sequence + 1);
            log.TornBytes = bytes.Length - record.End;
            log.Take(record, played);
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
                try
                {
                    supervisor = new CaseSupervisor(PlanCheck.Read([.. record.Payload]));
                }
                catch (PlanException e)
                {
                    throw new BadInputException($"the log's plan cannot be read. {e.Message}", e);
                }

                break;
            case RecordKind.Session:
                long seconds = record.Numbers() is [>= 0 and < 128 and int high, >= 0 and int low]
                    ? ((long)high << 30) + low
                    : throw Malformed(record);
                LastUnixSeconds = seconds == 0 ? null : seconds;
                break;
            case RecordKind.Moment when supervisor is not null:
                PlayMoment(record);
                played?.Invoke(this);
                break;
        }
    }

    private void PlayMoment(LogRecord record)
    {
        int[] fields = record.Numbers() is { Length: >= MomentFields.PlainCount } numbers
            ? numbers
            : throw Malformed(record);
        MomentFields.Load(fields, Last);
        if (Last.Seconds is < 0 or > MaxGapSeconds || Last.BisTenths is < Moment.NoReading or > 1000
            || !Enum.IsDefined(Last.Command) || !Enum.IsDefined(Last.Monitor)
            || !Enum.IsDefined(Last.Propofol.Status) || !Enum.IsDefined(Last.Remifentanil.Status))
        {
            throw Malformed(record);
        }

        Supervisor.Handle(Last);
        int count = MomentFields.Store(Last, Supervisor, decided);
        Disagreements += fields.AsSpan().SequenceEqual(decided.AsSpan(0, count)) ? 0 : 1;
        Moments++;

        // A resume's seconds are the gap before its session began.
        LastUnixSeconds += Last.Command == Command.Resume ? 0 : Last.Seconds;
    }
}
