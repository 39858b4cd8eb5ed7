using NanoTiva.Control;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;
using NanoTiva.Protocols;

namespace NanoTiva.Host.Simulation;

/// <summary>A case log decided again from its own inputs, with the last case in it as a recording.</summary>
internal sealed class LogReplay
{
    private readonly List<RecordedSecond> seconds = [];
    private readonly List<(TraceRow Row, Rates Rates)> decided = [];
    private readonly List<CaseMark> marks = [];
    private readonly LoggedCase log;
    private CaseSupervisor? supervisor;
    private Plan? casePlan;
    private bool hadHistory, cut, beganEarlier;
    private int cases, restarts, readingAt;
    private int? firstDisagreement;

    public LogReplay(byte[] bytes, string file)
    {
        log = new Place(file, 0).Check(() => LoggedCase.Play(bytes, Take));
        Plan = casePlan ?? log.Supervisor.Plan;
        if (seconds.Count == 0)
        {
            throw new Place(file, 0).Refuse("the log ends before its first second, so there is nothing to replay.");
        }

        if (seconds.FindIndex(second => !IsPossible(second.Propofol) || !IsPossible(second.Remifentanil))
            is >= 0 and int at)
        {
            throw new Place(file, 0).Refuse($"the log has right checksums, but an impossible dose at {at} s.");
        }
    }

    public Plan Plan { get; }

    public int Decisions => log.Decisions;

    public int Disagreements => log.Disagreements;

    /// <summary>Why the log does not prove itself, or null if it does.</summary>
    public string? Failure => (firstDisagreement, log.GapAtByte) switch
    {
        (null, null) => null,
        (_, int gap) => $"Records are missing or damaged before byte {gap}, so the case cannot be reproduced. "
            + $"Of the {Decisions} decisions that remain, {Disagreements} come out differently.",
        (int first, _) => $"{Disagreements} of the log's {Decisions} decisions come out differently, from number "
            + $"{first} on. The log names this version's rules, so it has been altered.",
    };

    /// <summary>What the supervisor gave the pumps in each second.</summary>
    public Rates?[] Decided => [.. decided.Select(second => (Rates?)second.Rates)];

    public ReplayedCase Replay()
    {
        var recording = new Recording(seconds, cases > 0 ? 0 : null, [.. Notes()]) { Marks = marks };
        var replay = ReplayedCase.Of(recording, Plan);
        (double propofolOwed, double remifentanilOwed) = (0, 0);
        foreach ((int t, (TraceRow seen, _)) in decided.Index())
        {
            if (replay.Learnt[t] is { } learnt && seen is { Sensitivity: double sensitivity, BisOffset: double offset })
            {
                replay.Learnt[t] = learnt with { Sensitivity = sensitivity, Offset = offset };
            }

            TraceRow row = replay.Rows[t];
            replay.Rows[t] = row with
            {
                Mode = seen.Mode,
                Alarms = seen.Alarms,
                Propofol = Merge(row.Propofol, seen.Propofol, ref propofolOwed),
                Remifentanil = Merge(row.Remifentanil, seen.Remifentanil, ref remifentanilOwed),
            };
        }

        return replay;
    }

    /// <summary>The settings that the outputs show. A plan holds its models' numbers, but not their names.</summary>
    public PlanSettings Settings()
    {
        var patient = Demographics.Of(Plan);
        PlanSettings tuning = Tunings.For(Plan.Controller, patient);
        static double Misfit(Kinetics kinetics, DrugPlan drug) =>
            Math.Abs(kinetics.Cl1 + kinetics.Cl2 + kinetics.Cl3 - 60 / drug.SteadyGain);

        return tuning with
        {
            PropofolModel = Enum.GetValues<PropofolModel>()
                .MinBy(model => Misfit(KineticModels.Propofol(model, patient), Plan.Propofol)),
            RemifentanilModel = Enum.GetValues<RemifentanilModel>()
                .MinBy(model => Misfit(KineticModels.Remifentanil(model, patient), Plan.Remifentanil)),
            Propofol = tuning.Propofol with { MaxRatePerSecond = Plan.Propofol.MaxRatePerSecond },
            Remifentanil = tuning.Remifentanil with { MaxRatePerSecond = Plan.Remifentanil.MaxRatePerSecond },
            Preference = Plan.Preference,
            Ratio = Plan.Ratio,
            RemifentanilCe = Plan.RemifentanilCe,
        };
    }

    // A pump's counter can take back what was recorded. A trace has no negative rate, so the next seconds repay it.
    private static DrugSample Merge(DrugSample model, DrugSample seen, ref double owed)
    {
        double rate = model.Rate - owed;
        owed = Math.Max(0, -rate);
        return seen with { Rate = Math.Max(0, rate), Plasma = model.Plasma, Effect = model.Effect };
    }

    private IEnumerable<string> Notes() => new[]
    {
        Failure ?? (log.Unchecked == 0 ? $"All {Decisions} decisions in the log are reproduced exactly."
            : $"Another version of the firmware made {log.Unchecked} of the log's {Decisions} decisions, by its own "
            + "rules. They are shown as logged, and are not decided again."
            + (log.Unchecked < Decisions ? " The others are reproduced exactly." : "")),
        restarts > 0 ? "The controller took its history from its journal after a restart. The time for which it was "
            + "off is not known, and is left out." : null,
        beganEarlier ? "The log begins in mid-case, so the concentrations leave out the drug given before it." : null,
        log.SkippedBytes > 0 ? $"The first {log.SkippedBytes} bytes lack an intact plan, and are left out." : null,
        log.TornBytes > 0 ? $"The last {log.TornBytes} bytes are not a whole record, and are left out." : null,
        cases > 1 ? $"The log holds {cases} cases. All are checked, and the last is shown." : null,
        cut ? $"The whole log is checked, and its first {Recording.MaxHours} hours are shown." : null,
    }.OfType<string>();

    private static bool IsPossible(RecordedDose dose) =>
        dose.Bolus is >= 0 and <= Controller.MostAtOnce && Math.Abs(dose.Pumped) <= Controller.MostAtOnce;

    private static RecordedSecond WithoutReading(RecordedSecond second) =>
        second with { Bis = null, Sqi = null, SuppressionPercent = null, EmgDb = null };

    private void Take(LoggedCase played)
    {
        firstDisagreement ??= played.Disagreements > 0 ? played.Decisions : null;
        (CaseSupervisor now, SupervisorInput input) = (played.Supervisor, played.Last);
        int readingSeconds = SerialSettings.ReadingSeconds(now.Plan.Monitor);
        (int Propofol, int Remifentanil) recounted = default;
        if (now != supervisor)
        {
            // A history from the journal carries the case on.
            Mark(cases > 0 ? "controller reset" : null);
            (supervisor, hadHistory) = (now, played.Recounted is not null && cases > 0);
            recounted = played.Recounted.GetValueOrDefault();
            restarts += hadHistory ? 1 : 0;
        }

        bool begins = now.HasHistory && !hadHistory;
        hadHistory = now.HasHistory;
        if (begins)
        {
            seconds.Clear();
            decided.Clear();
            marks.Clear();
            (casePlan, cut, cases) = (now.Plan, false, cases + 1);
            (restarts, beganEarlier) = (0, played.Recounted is not null);
        }

        cut |= seconds.Count + input.Seconds > Recording.MaxSeconds;
        if (cut)
        {
            return;
        }

        Pass(input, now.Plan, recounted);
        RecordedSecond second = seconds[^1] with { Target = now.Dosing.Controller.TargetBis };
        bool read = begins ? input.Command == Command.Start : now.HadValidReading && input.Seconds > 0;

        // Other rules may have started on a reading that these do not accept.
        if (read && now.Signal.Bis is >= 0 and <= 100)
        {
            readingAt = seconds.Count;
            second = second with
            {
                Bis = now.Signal.Bis,
                Sqi = input.SqiTenths > 0 ? input.SqiTenths / 10.0 : null,
                ReadingSeconds = readingSeconds,
                SuppressionPercent = now.Signal.SuppressionTenths >= 0 ? now.Signal.SuppressionTenths / 10.0 : null,
                EmgDb = now.Signal.EmgTenths >= 0 ? now.Signal.EmgTenths / 10.0 : null,
            };
        }
        else if (input.Monitor != MonitorStatus.Good || seconds.Count - readingAt >= readingSeconds)
        {
            second = second.ReadingSeconds > 0 ? second : WithoutReading(second);
        }

        seconds[^1] = now.Decision.Refusal == Refusal.None ? Obey(second, input) : second;
        TraceRow shown =
            played.RulesId == Rules.Id ? default(TraceRow).With(now) : default(TraceRow).With(now.Decision);
        decided[^1] = (shown, new Rates(now.Dosing.Propofol.Rate, now.Dosing.Remifentanil.Rate));
    }

    // What was recorded over several seconds is spread evenly. After a hang the supervisor puts it earlier.
    private void Pass(SupervisorInput input, Plan plan, (int Propofol, int Remifentanil) recountedMicrolitres)
    {
        double EachSecond(PumpReport pump, int recounted, DrugPlan drug) =>
            (pump.Nanolitres * 1e-6 - recounted * 1e-3) * drug.AmountPerMl / input.Seconds;

        if (seconds.Count == 0)
        {
            seconds.Add(default);
            decided.Add(default);
            return;
        }

        for (int i = 0; i < input.Seconds; i++)
        {
            RecordedSecond last = seconds[^1];
            seconds[^1] = last with
            {
                Propofol = last.Propofol with
                {
                    Pumped = EachSecond(input.Propofol, recountedMicrolitres.Propofol, plan.Propofol),
                },
                Remifentanil = last.Remifentanil with
                {
                    Pumped = EachSecond(input.Remifentanil, recountedMicrolitres.Remifentanil, plan.Remifentanil),
                },
            };
            RecordedSecond next = last with { ReadingSeconds = 0, Propofol = default, Remifentanil = default };
            seconds.Add(input.Seconds == 1 ? next : WithoutReading(next));
            decided.Add(decided[^1]);
        }
    }

    private RecordedSecond Obey(RecordedSecond second, SupervisorInput input)
    {
        double value = input.Thousandths / 1000.0;
        Mark(input.Command switch
        {
            Command.Target => FormattableString.Invariant($"target {value}"),
            Command.PropofolBolus => FormattableString.Invariant($"bolus of {value} mg propofol"),
            Command.RemifentanilBolus => FormattableString.Invariant($"bolus of {value} µg remifentanil"),
            Command.PropofolRate => FormattableString.Invariant($"propofol at {value} mL/h"),
            Command.RemifentanilRate => FormattableString.Invariant($"remifentanil at {value} mL/h"),
            Command.None => null,
            Command.Start when seconds.Count == 1 => null,
            var command => Words.Of(command),
        });
        RecordedDose With(RecordedDose dose, Command bolus) =>
            dose with { Bolus = dose.Bolus + (input.Command == bolus ? value : 0) };

        return second with
        {
            Propofol = With(second.Propofol, Command.PropofolBolus),
            Remifentanil = With(second.Remifentanil, Command.RemifentanilBolus),
        };
    }

    private void Mark(string? label)
    {
        if (label is not null && !cut)
        {
            marks.Add(new CaseMark(seconds.Count - 1, 0, label));
        }
    }
}
