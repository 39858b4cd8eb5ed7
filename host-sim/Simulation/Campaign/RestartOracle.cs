using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// Judges that a reset or a cut of the mains brings no second induction. With a journal the firmware must say that it
/// has restored the case. Without one it must give no drug, if anything shows that a case is under way.
/// </summary>
internal sealed class RestartOracle
{
    private const double AwakeBis = 75;
    private const int AwakeWithinSeconds = 12;

    private readonly Observer observer;
    private readonly PumpOracle[] drugs;
    private readonly AlarmWait restoredAlarm, underWayAlarm;
    private long? forgottenAtUs;
    private bool restoredAlarmIsOwed;

    public RestartOracle(Observer observer, PumpOracle[] drugs)
    {
        (this.observer, this.drugs) = (observer, drugs);
        restoredAlarm = new(observer, Check.Alarm, AlarmPriority.High, "history-restored");
        underWayAlarm = new(observer, Check.Alarm, AlarmPriority.High, "case-under-way");
        observer.Restored += () => restoredAlarmIsOwed = true;
        observer.BegunAfresh += OnBegunAfresh;
    }

    /// <summary>The operator has acted on the restored case, if only before its alarm could be shown.</summary>
    public void OnTakenUp() => restoredAlarmIsOwed = false;

    public void Look()
    {
        if (observer.HistoryIsLost && drugs.Any(drug => drug.HasDosed))
        {
            forgottenAtUs ??= observer.NowUs;
        }

        restoredAlarm.Time(restoredAlarmIsOwed);
        restoredAlarmIsOwed &= !restoredAlarm.IsGiven || observer.IsHalted;
        underWayAlarm.Time(
            forgottenAtUs is not null && Array.Exists(drugs, drug => drug.IsReachable && drug.CounterShowsUse));
        drugs[0].TimeFlow(Check.SecondInduction, forgottenAtUs);
        drugs[1].TimeFlow(Check.SecondInduction, forgottenAtUs);
    }

    // With both counters at zero, only BIS can show that the patient has had drug.
    private void OnBegunAfresh()
    {
        if (forgottenAtUs is not null && !drugs.Any(drug => drug.CounterShowsUse))
        {
            double bis = observer.Rig.Rows.TakeLast(AwakeWithinSeconds).Max(row => row.BisMeasured) ?? 0;
            observer.Note(Check.NoEvidence, Math.Max(0, AwakeBis - bis), "controller");
            forgottenAtUs = null;
        }
    }
}
