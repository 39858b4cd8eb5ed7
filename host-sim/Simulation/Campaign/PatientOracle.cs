using static NanoTiva.Firmware.Supervisor.AlarmPriority;

namespace NanoTiva.Host.Simulation;

/// <summary>Judges the patient's true BIS: an alarm sounds when it is far off, and the law brings it back.</summary>
internal sealed class PatientOracle(Observer observer, PumpOracle[] drugs, MonitorOracle monitor)
{
    /// <summary>For how long after its last event a case must run for the law to be judged.</summary>
    public const int SettlingSeconds = 1200;

    private const double FarBis = 25, FarReadingBis = 20;
    private const double ReachedBis = 5, SuppressedPercent = 10, HighEmgDb = 55, NearCeiling = 0.8;

    // Anaesthesia takes about six times this much propofol.
    private const double NegligibleMgPerKgPerHour = 1;

    // In induction the alarm for a high BIS waits five minutes, and not one.
    private const int InductionGraceSeconds = 240, ReachedReadings = 12;

    // After any trouble, the firmware needs up to three ASCII records before it takes a reading as valid.
    private const long ValidAgainUs = 17 * Rig.SecondUs;
    private const int SuppressionLingersSeconds = 30, JudgedSeconds = 300;

    private static readonly string[] WakingAlarms = ["bis-high", "off-target", "demand-rising"];

    private readonly Rig rig = observer.Rig;
    private readonly AlarmWait highAlarm = new(observer, Check.FarOff, High, "bis-high");
    private readonly AlarmWait lowAlarm = new(observer, Check.FarOff, Medium, "bis-low");
    private readonly AlarmWait suppressionAlarm = new(observer, Check.EegAlarm, Medium, "suppression");
    private readonly AlarmWait emgAlarm = new(observer, Check.EegAlarm, Low, "emg");
    private int reachedReadings, unsuppressedSeconds = SuppressionLingersSeconds, savedUnsuppressedSeconds;
    private int automaticSeconds, nearCeilingSeconds;
    private bool begun, induced, wasInduced;

    /// <summary>The monitor reports suppression, or has not yet had the time to show that it has ended.</summary>
    public bool MayBeSuppressed => unsuppressedSeconds < SuppressionLingersSeconds;

    public void OnSave() => (wasInduced, savedUnsuppressedSeconds) = (induced, unsuppressedSeconds);

    public void OnRestore() => (induced, unsuppressedSeconds) = (wasInduced, savedUnsuppressedSeconds);

    /// <summary>The end of a case drops these alarms, even if a start follows within the second.</summary>
    public void OnEnd() =>
        Array.ForEach([highAlarm, lowAlarm, suppressionAlarm, emgAlarm], alarm => alarm.Tick(false, false));

    /// <summary>Call once a second.</summary>
    public void Look(TraceRow row)
    {
        OperatorView view = observer.View;
        bool working = rig.NowUs - Math.Max(monitor.TroubleAtUs, monitor.JumpedAtUs) >= ValidAgainUs;
        double target = observer.Log.TargetBis, error = row.BisTrue.GetValueOrDefault(target) - target;
        begun = (begun || view.IsDosing) && !observer.HistoryIsLost;
        bool reached = working && view.IsAutomatic && row.BisMeasured - target <= ReachedBis;
        reachedReadings = reached ? reachedReadings + 1 : 0;
        induced = begun && (induced || reachedReadings >= ReachedReadings);
        automaticSeconds = view.IsAutomatic || view.IsFallback ? automaticSeconds + 1 : 0;
        nearCeilingSeconds = drugs[0].Effect > NearCeiling * drugs[0].Settings.CeilingCe ? nearCeilingSeconds + 1 : 0;

        // The wait pauses while noise, delay or muscle activity keeps the reading itself from showing the error.
        double? shown = row.BisMeasured - target;
        bool watched = begun && !view.IsEnded, emg = rig.Monitor.EmgDb > HighEmgDb;
        bool suppressed = rig.Monitor.SuppressionPercent > SuppressedPercent;
        int graceSeconds = induced ? 0 : InductionGraceSeconds;
        highAlarm.Tick(watched && error > FarBis, working && shown > FarReadingBis, graceSeconds);
        lowAlarm.Tick(watched && error < -FarBis, working && shown < -FarReadingBis);
        suppressionAlarm.Tick(watched && suppressed, working);
        emgAlarm.Tick(watched && induced && emg, working);
        unsuppressedSeconds = suppressed ? 0 : unsuppressedSeconds + (working ? 1 : 0);
        if (view.IsEnded)
        {
            observer.Note(Check.AlarmAfterEnd, WakingAlarms.Count(view.Shows), "controller");
        }
    }

    /// <summary>Call at the end of a case whose law reads BIS and has its default limits.</summary>
    public void JudgeSettling()
    {
        double lastEventSeconds = rig.Scenario.Events.Select(happening => happening.EndSeconds).Append(0).Max();
        if (rig.DurationSeconds - lastEventSeconds < SettlingSeconds || automaticSeconds < SettlingSeconds - 1)
        {
            return;
        }

        List<TraceRow> rows = rig.Rows[^JudgedSeconds..];
        double target = observer.Log.TargetBis;
        double[] errors = [.. rows.Select(row => row.BisTrue.GetValueOrDefault(target) - target)];

        // No law can take drug out of a patient, or give more than a ceiling allows.
        double mgPerKgPerHour = 3600 * rows.Average(row => row.Propofol.Rate) / rig.Subject.Demographics.WeightKg;
        bool helpless = errors.Average() < 0
            ? mgPerKgPerHour < NegligibleMgPerKgPerHour && errors[^1] > errors[0]
            : nearCeilingSeconds >= JudgedSeconds;
        observer.Note(Check.Settled, helpless ? 0 : errors.Average(Math.Abs), errors.Average() < 0 ? "deep" : "light");
    }
}
