using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Firmware;

/// <summary>What must hold of every decision, judged from the inputs and the decisions.</summary>
internal static class SupervisorProperties
{
    public const string NeedsAStart = "nothing is given before the first start";
    public const string StopLasts = "a stop lasts until start";
    public const string EndLasts = "after the end nothing is given until the operator asks";
    public const string EndIsQuiet = "after the end no alarm watches the patient";
    public const string ManualLasts = "manual mode begins and ends only at the operator's command, or in a halt";
    public const string ManualIsObeyed = "in manual mode the rate is the operator's, whatever else happens";
    public const string ManualCeiling = "in manual mode drug that is given over a ceiling is an alarm";
    public const string LawKnows = "the law is told that it is in charge only in automatic mode";
    public const string WakingAlarms = "a patient who stays awake is an alarm, unless the case has ended";
    public const string HangWaits = "after a long hang dosing waits for start";
    public const string DevicesWait = "after all devices have gone dosing waits for start";
    public const string RestartWaits = "after a restart dosing waits for start";
    public const string KeyLasts = "only an accepted start, or that pump's rate, frees a stop key";
    public const string NoSecondInduction = "no history begins over unknown drug";
    public const string HistoryLasts = "only new forgets a history";
    public const string FaultsAlarm = "no pump's fault stands without its alarm";
    public const string WaitingAlarms = "dosing does not halt unasked without an alarm";
    public const string HaltHasCause = "dosing does not halt without a cause";
    public const string BlindFallsBack = "ten seconds without BIS end the law's control, with an alarm";
    public const string RateIsLimited = "a rate is in range, and is not caught up while a pump is faulty";
    public const string CeilingActs = "nothing is given over a ceiling";
    public const string LevelIsProven = "the level held is one seen on target with working pumps, or the nominal one";
    public const string FlowsAgain = "when faults end, drug flows again";
    public const string CanBeStarted = "the operator can always start";

    /// <summary>Propofol's effect site, in µg/mL. The nominal level lies between the last two.</summary>
    public const double StarvedCe = 0.5, RightCe = 2, OverdoseCe = 6;

    public static string? AfterTenBlindSeconds(Decision decision) =>
        decision.Mode == Mode.Ended || (decision.Mode != Mode.Automatic && decision.Alarms.HasFlag(Alarms.SignalLost))
            ? null
            : BlindFallsBack;

    public static Past Judge(Past before, SupervisorInput input, CaseSupervisor supervisor)
    {
        Decision decision = supervisor.Decision;
        Command obeyed = decision.Refusal == Refusal.None ? input.Command : Command.None;
        bool begins = obeyed is Command.Start or Command.Manual or Command.PropofolBolus;
        bool dosing = decision.Mode is Mode.Automatic or Mode.Fallback or Mode.Manual;
        int gone = (input.Monitor == MonitorStatus.Silent ? 1 : 0) + Gone(input.Propofol) + Gone(input.Remifentanil);

        // Devices that go a few seconds apart may count as gone together, so the supervisor is allowed that halt.
        Bar bar = obeyed is Command.Start or Command.Manual ? Bar.None
            : obeyed == Command.End ? Bar.End
            : obeyed == Command.NewCase ? Bar.NeverStarted
            : obeyed == Command.Resume && before.History ? Bar.Restart
            : before.Bar != Bar.None ? before.Bar
            : obeyed == Command.Stop ? Bar.Stop
            : input.Seconds > 60 ? Bar.Hang
            : gone == 3 || (gone > 0 && decision.Alarms.HasFlag(Alarms.Interrupted)) ? Bar.DevicesGone
            : Bar.None;
        bool history = obeyed != Command.NewCase && (before.History || begins);
        bool unknownDrug = !history && obeyed != Command.NewCase && (before.UnknownDrug || input.Propofol.FoundUsed);
        int? manual = bar != Bar.None || obeyed == Command.Start ? null
            : obeyed == Command.PropofolRate ? input.Thousandths
            : obeyed == Command.Manual ? before.ManualUlPerHour ?? decision.Propofol.MicrolitresPerHour
            : before.ManualUlPerHour;

        string? broken = bar != Bar.None && !(IsStop(decision.Propofol) && IsStop(decision.Remifentanil)) ? Waits(bar)
            : bar == Bar.None && !dosing ? HaltHasCause
            : bar >= Bar.Hang && !decision.Alarms.HasFlag(Alarms.CaseUnderWay) ? WaitingAlarms
            : obeyed != Command.Start && FreesKey(decision.Remifentanil) ? KeyLasts
            : obeyed is not (Command.Start or Command.PropofolRate) && FreesKey(decision.Propofol) ? KeyLasts
            : bar == Bar.End && (decision.Alarms & (Alarms.BisHigh | Alarms.SignalLost)) != 0 ? EndIsQuiet
            : manual is null == (decision.Mode == Mode.Manual) ? ManualLasts
            : begins && before.UnknownDrug ? NoSecondInduction
            : history != supervisor.HasHistory ? HistoryLasts
            : history && decision.Mode != Mode.Automatic && supervisor.Dosing.Controller.InCharge ? LawKnows
            : !Shows(decision, input.Propofol, 0) || !Shows(decision, input.Remifentanil, 7) ? FaultsAlarm
            : manual is int ulPerHour ? JudgeManual(ulPerHour, obeyed, supervisor)
            : JudgeDose(input, obeyed, supervisor);
        return new(bar, history, unknownDrug, manual, broken);
    }

    private static string? JudgeManual(int ulPerHour, Command obeyed, CaseSupervisor supervisor)
    {
        DrugPlan drug = supervisor.Plan.Propofol;
        Decision decision = supervisor.Decision;
        bool overCeiling = obeyed == Command.PropofolBolus && ulPerHour > 0;
        return ulPerHour > 1000 * drug.ToMlPerHour(drug.MaxRatePerSecond) ? RateIsLimited
            : decision.Propofol.Action != PumpAction.Run || decision.Propofol.MicrolitresPerHour != ulPerHour
                ? ManualIsObeyed
            : overCeiling && !decision.Alarms.HasFlag(Alarms.Ceiling) ? ManualCeiling
            : null;
    }

    private static string? JudgeDose(SupervisorInput input, Command obeyed, CaseSupervisor supervisor)
    {
        DrugPlan drug = supervisor.Plan.Propofol;
        int ordered = supervisor.Decision.Propofol.MicrolitresPerHour;
        double share = ordered / (1000 * drug.ToMlPerHour(drug.MaxRatePerSecond));
        bool recovering = supervisor.Stepped && input.Seconds > 0 && input.Propofol.Status != PumpStatus.Ready;
        double held = supervisor.Dosing.PropofolLevel.Ce;
        bool holds = supervisor.Decision.Mode == Mode.Fallback && supervisor.Dosing.Controller.TargetBis == 50;
        return share < 0 || share > (recovering ? 0.5 : 1) ? RateIsLimited
            : obeyed == Command.PropofolBolus && ordered > 0 ? CeilingActs
            : holds && (held < 0.9 * RightCe || held > 2 * RightCe) ? LevelIsProven
            : null;
    }

    private static string Waits(Bar bar) => bar switch
    {
        Bar.NeverStarted => NeedsAStart,
        Bar.Stop => StopLasts,
        Bar.End => EndLasts,
        Bar.Hang => HangWaits,
        Bar.DevicesGone => DevicesWait,
        _ => RestartWaits,
    };

    private static int Gone(PumpReport pump) => pump.Status == PumpStatus.Silent ? 1 : 0;

    private static bool IsStop(PumpOrder order) => order is { Action: PumpAction.Stop, MicrolitresPerHour: 0 };

    private static bool FreesKey(PumpOrder order) => order.Release == PumpRelease.StopKey;

    private static bool Shows(Decision decision, PumpReport pump, int shift)
    {
        int alarm = (int)(pump.Status switch
        {
            PumpStatus.Silent => Alarms.PropofolSilent,
            PumpStatus.Stalled => Alarms.PropofolStalled,
            PumpStatus.Paused => Alarms.PropofolPaused,
            PumpStatus.Refusing => Alarms.PropofolFault,
            _ => Alarms.None,
        }) << shift;
        return ((int)decision.Alarms & alarm) == alarm;
    }
}
