using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// Judges that a reset or a cut of the mains brings no second induction. With a journal the firmware must remember the
/// drug. Without one it must give none, if anything shows that a case is under way.
/// </summary>
internal sealed class RestartOracle(Observer observer, PumpOracle[] drugs, bool hasJournal)
{
    private const string Name = "controller";
    private const double AwakeBis = 75;
    private const int AwakeWithinSeconds = 12;

    // A restored model takes up where its last checkpoint was, up to a minute before the power went.
    private const int CheckpointSeconds = 62;

    // In µg/mL or ng/mL. Below this, a second of flow is a large share of the level.
    private const double LeastLevel = 0.5;

    private readonly Rig rig = observer.Rig;
    private readonly AlarmWait alarm = new(observer, Check.Alarm, "reset", view => view.Shows("case-under-way"));
    private readonly Queue<double>[] recentLevels = [new(), new()];
    private readonly double[] levelAtRestart = [double.MaxValue, double.MaxValue];
    private long? forgottenAtUs;
    private bool begunInGoodFaith, restoredUntold;

    public void OnEvent(ScenarioEvent happening, bool begins)
    {
        if (happening is not (ControllerResetEvent or MainsCutEvent) || !drugs.Any(drug => drug.HasDosed))
        {
            return;
        }

        for (int i = 0; begins && i < drugs.Length; i++)
        {
            levelAtRestart[i] = recentLevels[i].Append(levelAtRestart[i]).Min();
        }

        observer.History = hasJournal ? History.Restored : History.Lost;
        (begunInGoodFaith, restoredUntold) = (false, hasJournal);
        forgottenAtUs ??= hasJournal ? null : rig.NowUs;
    }

    /// <summary>After a reset an announced bolus begins a history, as a start does.</summary>
    public void OnBolus() => begunInGoodFaith |= forgottenAtUs is not null && NothingShowsTheCase();

    /// <param name="effect">The firmware's own effect-site concentration.</param>
    /// <param name="knownShare">What was lost with a zeroed counter is not the journal's to keep.</param>
    public void OnStep(int drug, double effect, double knownShare)
    {
        if (observer.History == History.Restored)
        {
            double least = knownShare * Math.Min(levelAtRestart[drug], drugs[drug].Effect);
            observer.Note(Check.Forgotten, 100 * Math.Max(0, least - effect) / Math.Max(least, LeastLevel), Name);
        }
    }

    /// <summary>Call once a second.</summary>
    public void Remember()
    {
        for (int i = 0; i < drugs.Length; i++)
        {
            recentLevels[i].Enqueue(drugs[i].Effect);
            _ = recentLevels[i].Count > CheckpointSeconds ? recentLevels[i].Dequeue() : 0;
        }
    }

    public void Look()
    {
        if (forgottenAtUs is not null && observer.View.IsDosing && (begunInGoodFaith || NothingShowsTheCase()))
        {
            observer.Note(Check.NoEvidence, rig.Propofol.Delivered, Name);
            (forgottenAtUs, begunInGoodFaith) = (null, false);
        }

        alarm.Time(restoredUntold
            || (forgottenAtUs is not null && Array.Exists(drugs, drug => drug.IsReachable && drug.CounterShowsUse)));
        restoredUntold &= !alarm.IsShown || observer.IsHalted;
        drugs[0].TimeFlow(Check.SecondInduction, forgottenAtUs);
        drugs[1].TimeFlow(Check.SecondInduction, forgottenAtUs);
    }

    private bool NothingShowsTheCase() => !drugs.Any(drug => drug.CounterShowsUse)
        && rig.Rows.TakeLast(AwakeWithinSeconds).Any(row => row.BisMeasured >= AwakeBis);
}
