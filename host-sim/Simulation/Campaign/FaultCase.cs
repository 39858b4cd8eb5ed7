using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>One case of a campaign: a patient, a controller, the wiring, and what goes wrong.</summary>
internal sealed record FaultCase(Scenario Scenario, Subject Subject, PlanSettings Settings)
{
    public bool SharedPumpLine { get; init; }

    /// <summary>The firmware has a store for its journal.</summary>
    public bool Journal { get; init; }

    /// <summary>For how long each write to that store holds up the firmware.</summary>
    public int JournalWriteMs { get; init; }

    public double MicrosecondsPerMultiplyAdd { get; init; }

    /// <summary>The scenario's freezes that stand for a kill: each ends in a restart from the log.</summary>
    public IReadOnlyList<ControllerFreezeEvent> Kills { get; init; } = [];

    /// <summary>Its law reads BIS and has its default limits, and the case runs on long after its last event.</summary>
    public bool MustSettle { get; init; }

    /// <summary>Sets the case up on a bench, with an oracle watching.</summary>
    /// <param name="judgedBy">The limits for the oracle, if not those of the plan.</param>
    /// <param name="programs">Needed if the controller is a program.</param>
    public Oracle SetUp(PlanSettings? judgedBy = null, ProgramPool? programs = null)
    {
        var log = new LogTap();
        var bench = new VirtualBench(Scenario, Subject, Settings, log, SharedPumpLine, programs, Journal)
        {
            MicrosecondsPerMultiplyAdd = MicrosecondsPerMultiplyAdd,
        };
        bench.Store.WriteMs = JournalWriteMs;
        long tickUs = 0;
        log.Logged += logged => tickUs = logged.Input.Seconds > 0 ? bench.Rig.NowUs : tickUs;
        bench.Rig.Happened += (happening, begins) =>
        {
            if (!begins && Kills.Contains(happening))
            {
                var logged = LoggedCase.Play(log.ToArray());
                bench.Resume(logged.Supervisor, logged.Last, (int)Math.Round(Oracle.Seconds(bench.Rig.NowUs - tickUs)));
            }
        };
        return new Oracle(bench, judgedBy ?? Settings, log) { ExpectsControl = MustSettle };
    }
}
