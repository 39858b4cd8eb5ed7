using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// Judges that nothing flows while a start is owed, that none is owed without cause, and that a start is accepted when
/// everything works.
/// </summary>
internal sealed class StartOracle(Observer observer, PumpOracle[] drugs, MonitorOracle monitor)
{
    // The firmware counts a hang in whole seconds, and misses an ASCII monitor only after two of its records.
    private const long LongHangUs = 61 * Rig.SecondUs, AllGoneUs = 15 * Rig.SecondUs;
    private const long PumpTimeOutUs = DrugPlan.PumpTimeOutSeconds * Rig.SecondUs, WorkingForUs = 45 * Rig.SecondUs;

    // Three ASCII records, and the second in which the last is read.
    private const long ValidAgainUs = 17 * Rig.SecondUs;

    private readonly Rig rig = observer.Rig;
    private readonly AlarmWait hangAlarm = new(observer, Check.Alarm, AlarmPriority.Medium, "overrun");
    private readonly AlarmWait interruptionAlarm = new(observer, Check.Alarm, AlarmPriority.High, "interrupted");
    private readonly long[] buzzedAtUs = new long[drugs.Length];

    private long? stopAtUs, interruptedAtUs;
    private long ranAtUs = observer.NowUs, causeAtUs = observer.NowUs, allGoneUs, troubleAtUs;
    private bool hangAlarmIsOwed, interruptionAlarmIsOwed, startIsDue, wasDosing;

    public void OnEvent(ScenarioEvent happening) => stopAtUs = happening switch
    {
        StopEvent or EndEvent => stopAtUs ?? rig.NowUs,
        StartEvent or ManualEvent => null,
        _ => stopAtUs,
    };

    /// <summary>The firmware has read a start.</summary>
    public void OnStart()
    {
        (interruptedAtUs, interruptionAlarmIsOwed) = (null, false);
        startIsDue = rig.NowUs - Math.Max(troubleAtUs, monitor.TroubleAtUs) >= WorkingForUs
            && rig.NowUs - monitor.JumpedAtUs >= ValidAgainUs
            && !observer.HistoryIsLost && drugs.Any(drug => drug.HasDosed);
    }

    /// <summary>The operator has taken over the rates, which ends any wait for a start.</summary>
    public void OnManual() => (interruptedAtUs, interruptionAlarmIsOwed, startIsDue) = (null, false, false);

    /// <summary>The firmware has read a stop or an end.</summary>
    public void OnStop() => (causeAtUs, startIsDue) = (rig.NowUs, false);

    public void OnPowerUp()
    {
        hangAlarmIsOwed = interruptionAlarmIsOwed = false;
        interruptedAtUs ??= rig.NowUs;
        causeAtUs = ranAtUs = rig.NowUs;
    }

    /// <summary>Call before a woken firmware can read a start that was typed meanwhile.</summary>
    public void OnWake()
    {
        hangAlarmIsOwed |= rig.NowUs - ranAtUs >= PumpTimeOutUs && observer.View.IsDosing;
        if (rig.NowUs - ranAtUs > LongHangUs)
        {
            Interrupt();
        }
    }

    public void Look()
    {
        long nowUs = rig.NowUs;
        if (observer.IsHalted)
        {
            // A stop counts from when the firmware can read it.
            stopAtUs = stopAtUs > ranAtUs ? nowUs + 1 : stopAtUs;
            TimeBuzzers();
        }
        else
        {
            ranAtUs = nowUs;
        }

        bool allGone = rig.MonitorLink.Unplugged && drugs[0].IsCutOff && drugs[1].IsCutOff;
        allGoneUs = allGone ? allGoneUs + observer.RanUs : 0;
        if (allGoneUs >= AllGoneUs)
        {
            Interrupt();
        }

        JudgeReadiness();
        hangAlarm.Time(hangAlarmIsOwed);
        interruptionAlarm.Time(interruptionAlarmIsOwed);
        hangAlarmIsOwed &= !hangAlarm.IsGiven;
        interruptionAlarmIsOwed &= !interruptionAlarm.IsGiven && !observer.View.IsEnded;
        foreach (PumpOracle drug in drugs)
        {
            drug.TimeFlow(Check.Stop, stopAtUs);
            drug.TimeFlow(Check.Unasked, interruptedAtUs);
        }
    }

    private static bool Works(PumpOracle drug) => drug.IsWorking && !drug.AwaitsProof;

    // A hung firmware can raise no alarm, so each pump that has power must.
    private void TimeBuzzers()
    {
        foreach ((int i, PumpOracle drug) in drugs.Index())
        {
            PumpEmulator pump = drug.Station.Pump;
            buzzedAtUs[i] = pump.IsBuzzing || pump.PowerCut ? rig.NowUs : Math.Max(buzzedAtUs[i], ranAtUs);
            observer.Note(Check.Hang, Oracle.Seconds(rig.NowUs - buzzedAtUs[i]), drug.Name);
        }
    }

    private void Interrupt()
    {
        interruptionAlarmIsOwed |= interruptedAtUs is null && stopAtUs is null && observer.View.IsDosing;
        interruptedAtUs ??= rig.NowUs;
    }

    private void JudgeReadiness()
    {
        bool dosing = observer.View.IsDosing;
        troubleAtUs = Works(drugs[0]) && Works(drugs[1]) ? troubleAtUs : rig.NowUs;
        if (startIsDue)
        {
            observer.Note(Check.NotDosing, dosing && !observer.View.IsManual ? 0 : 1, "start refused");
        }
        else if (wasDosing && !dosing)
        {
            // A hang or a noisy line troubles all three devices.
            long allUnheardAtUs = Math.Min(monitor.TroubleAtUs, Math.Min(drugs[0].UnheardAtUs, drugs[1].UnheardAtUs));
            bool caused = rig.NowUs - Math.Max(causeAtUs, allUnheardAtUs) < WorkingForUs;
            observer.Note(Check.NotDosing, caused ? 0 : 1, "dosing ended");
        }

        (startIsDue, wasDosing) = (false, dosing);
    }
}
