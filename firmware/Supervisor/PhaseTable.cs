namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>
    /// Where a case stands. The order matters: the models hold a history from <see cref="Primed"/> on, the patient
    /// is meant to be asleep from <see cref="Stopped"/> on, and the pumps run from <see cref="Inducing"/> on.
    /// </summary>
    internal enum Phase
    {
        /// <summary>Nothing shows that the patient has had any drug.</summary>
        Clean,

        /// <summary>There are signs of drug that the models know nothing of, so dosing cannot start.</summary>
        UnknownDrug,

        /// <summary>The history has been given up. The loop begins the next case with a new supervisor.</summary>
        Closed,

        /// <summary>A bolus by hand has been announced before the first start.</summary>
        Primed,

        /// <summary>The operator has finished the case.</summary>
        Ended,

        /// <summary>The operator has stopped the dosing.</summary>
        Stopped,

        /// <summary>Contact was lost so fully that it may not be the same patient, or one who wants drug.</summary>
        Interrupted,

        /// <summary>The history has been read back after a restart.</summary>
        Restored,

        /// <summary>The law doses, and BIS has not yet come down to the target.</summary>
        Inducing,

        /// <summary>The law doses.</summary>
        Maintaining,

        /// <summary>BIS was lost in the induction.</summary>
        InducingBlind,

        /// <summary>BIS was lost after it.</summary>
        MaintainingBlind,

        /// <summary>The operator sets the rates, with or without BIS.</summary>
        Manual,
    }

    /// <summary>What can change the phase. The operator's commands count only once they have been accepted.</summary>
    internal enum Trigger
    {
        Start,
        Stop,
        Manual,
        End,
        Bolus,
        NewCase,

        /// <summary>A pump has been used, the patient is not awake, or the journal may have lost a case.</summary>
        SignOfDrug,
        TargetReached,

        /// <summary>No valid reading for ten seconds.</summary>
        SignalLost,

        /// <summary>Three valid readings since.</summary>
        SignalGood,

        /// <summary>The loop hung for over a minute, or the monitor and both pumps have all gone.</summary>
        ContactLost,
        Restart,
    }

    /// <summary>Every change of phase. A pair that is not listed changes nothing.</summary>
    internal static class PhaseTable
    {
        public static Phase Next(Phase phase, Trigger trigger) => trigger switch
        {
            Trigger.SignalGood when phase is Phase.InducingBlind => Phase.Inducing,
            Trigger.SignalGood when phase is Phase.MaintainingBlind => Phase.Maintaining,
            Trigger.SignalLost when phase is Phase.Inducing => Phase.InducingBlind,
            Trigger.SignalLost when phase is Phase.Maintaining => Phase.MaintainingBlind,
            Trigger.TargetReached when phase is Phase.Inducing => Phase.Maintaining,
            Trigger.SignOfDrug when phase is Phase.Clean => Phase.UnknownDrug,
            Trigger.Bolus when phase is Phase.Clean => Phase.Primed,
            Trigger.Start when phase is Phase.Clean or Phase.Primed => Phase.Inducing,
            Trigger.Start when phase is (>= Phase.Ended and <= Phase.Restored) or Phase.Manual => Phase.Maintaining,
            Trigger.Manual when phase is Phase.Clean or >= Phase.Primed => Phase.Manual,
            Trigger.End when phase >= Phase.Primed => Phase.Ended,
            Trigger.Stop when phase >= Phase.Inducing => Phase.Stopped,
            Trigger.ContactLost when phase >= Phase.Inducing => Phase.Interrupted,
            Trigger.Restart when phase >= Phase.Primed => Phase.Restored,
            Trigger.NewCase when phase is Phase.UnknownDrug => Phase.Clean,
            Trigger.NewCase when phase is Phase.Restored => Phase.Closed,
            _ => phase,
        };

        /// <param name="stopped">The operator's stop shows even in a phase that had no dosing to stop.</param>
        public static Mode ModeOf(Phase phase, bool stopped) => phase switch
        {
            Phase.Inducing or Phase.Maintaining => Mode.Automatic,
            Phase.InducingBlind or Phase.MaintainingBlind => Mode.Fallback,
            Phase.Manual => Mode.Manual,
            Phase.Ended => Mode.Ended,
            _ => stopped ? Mode.Stopped : Mode.Standby,
        };

        /// <summary>The alarms that stand for as long as a phase lasts.</summary>
        public static Alarms AlarmsOf(Phase phase) => phase switch
        {
            Phase.UnknownDrug => Alarms.CaseUnderWay,
            Phase.Interrupted => Alarms.CaseUnderWay | Alarms.Interrupted,
            Phase.Restored => Alarms.CaseUnderWay | Alarms.HistoryRestored,
            _ => Alarms.None,
        };
    }
}
