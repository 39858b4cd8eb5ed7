using System.Globalization;
using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// The case itself. The rig causes what happens to the devices. This class causes what happens to the controller,
/// gives the operator's commands, checks their answers, and writes the reported mode and alarms into the trace.
/// </summary>
internal sealed class Performance : IDisposable
{
    private const string Reboot = "reboot";

    // If the devices fall silent for much longer, the controller's response is to the bench and not to the scenario.
    private const long LongestPauseUs = 2 * Rig.SecondUs;

    private readonly TestBench bench;
    private readonly Rig rig;
    private readonly string opening;
    private readonly Action<Outcome> record;
    private readonly Queue<string> due = new();
    private readonly Queue<(Request Request, int AtSeconds)> given = new();
    private Request? status;
    private long statusAtUs;
    private long? bootDueUs;
    private bool restartedUnasked;
    private int rowsNoted;

    /// <summary>Make it before the start, since events at time 0 may come before the start's answer.</summary>
    /// <param name="opening">The command that the runner gives at time 0, so that no event need repeat it.</param>
    public Performance(TestBench bench, Rig rig, string opening, Action<Outcome> record)
    {
        (this.bench, this.rig, this.opening, this.record) = (bench, rig, opening, record);
        rig.Happened += OnEvent;
        bench.PoweredUp += OnPowerUp;
    }

    private int Seconds => (int)((rig.NowUs - rig.StartUs!.Value) / Rig.SecondUs);

    /// <exception cref="TestEndedException">The case could not be performed as written.</exception>
    public void Play(Action step)
    {
        while (!rig.IsFinished || due.Count + given.Count > 0)
        {
            long beforeUs = rig.NowUs;
            step();
            NoteRows();
            CheckBench(rig.NowUs - beforeUs);
            CheckController();
            FollowHalts();
            CheckAnswers();
            GiveCommands();
            AskForStatus();
        }
    }

    public void Dispose()
    {
        rig.Happened -= OnEvent;
        bench.PoweredUp -= OnPowerUp;
    }

    // The controller repeats a command's number as it understood it.
    private static bool RepeatsNumber(Request request)
    {
        static double? LastNumber(string line) =>
            double.TryParse(line.Split(' ')[^1], CultureInfo.InvariantCulture, out double number) ? number : null;

        return (LastNumber(request.Line) ?? 0) == (LastNumber(request.Answer!) ?? 0);
    }

    private void OnEvent(ScenarioEvent happening, bool begins)
    {
        // The end of an event that outlasts the case is no part of the case.
        IEnumerable<string> lines = rig.IsFinished ? []
            : happening is ControllerResetEvent ? [Reboot]
            : OperatorLines.For(happening, begins);
        foreach (string line in lines.Where(line => (line, happening.AtSeconds) != (opening, 0)))
        {
            due.Enqueue(line);
        }
    }

    private void OnPowerUp() => (restartedUnasked, bootDueUs) = (restartedUnasked || bootDueUs is null, null);

    // As in `run`, a row shows the controller as it is half-way through the row's second.
    private void NoteRows()
    {
        List<TraceRow> rows = rig.Rows;
        while (rowsNoted < rows.Count && rig.NowUs - rig.StartUs > rowsNoted * Rig.SecondUs + Rig.SecondUs / 2)
        {
            rows[rowsNoted] = rows[rowsNoted] with { Mode = bench.Mode, Alarms = bench.Alarms };
            rowsNoted++;
        }
    }

    private void CheckBench(long pauseUs)
    {
        if (pauseUs > LongestPauseUs)
        {
            throw TestEndedException.NotPerformed($"At {Seconds} s this computer had held the bench up for "
                + $"{pauseUs / Rig.SecondUs} s. Run the test when it is less busy.");
        }

        if (bench.End.LostPort is { } name)
        {
            throw TestEndedException.NotPerformed($"At {Seconds} s the port {name} had gone. Check its adapter.");
        }
    }

    private void CheckController()
    {
        if (bench.Client.Halted is { } cause)
        {
            throw TestEndedException.Failed($"At {Seconds} s the controller halted: {cause}");
        }

        if (restartedUnasked)
        {
            throw TestEndedException.Failed($"At {Seconds} s the controller restarted by itself.");
        }

        if (bench.NowUs > bootDueUs && bench.State == ControllerState.Running)
        {
            throw TestEndedException.NotPerformed($"At {Seconds} s the controller had not come up again.");
        }
    }

    private void FollowHalts()
    {
        IReadOnlyList<ScenarioEvent> active = rig.IsFinished ? [] : rig.ActiveEvents;
        ControllerState state = active.Count == 0 ? ControllerState.Running
            : active.OfType<MainsCutEvent>().Any() ? ControllerState.Off
            : active.OfType<ControllerFreezeEvent>().Any() ? ControllerState.Frozen
            : ControllerState.Running;
        if (state != bench.State && (bench.State == ControllerState.Off || bootDueUs is not null))
        {
            bootDueUs = bench.NowUs + bench.End.BootSeconds * Rig.SecondUs;
        }

        status = state == ControllerState.Off ? null : status;
        bench.Enter(state);
    }

    // A frozen controller reads its commands when it goes on. One that is booting would lose them, so they wait.
    private void GiveCommands()
    {
        while (bootDueUs is null && due.TryDequeue(out string? line))
        {
            if (bench.State == ControllerState.Off || (bench.State == ControllerState.Frozen && line == Reboot))
            {
                throw TestEndedException.NotPerformed($"At {Seconds} s '{line}' could not be given, because the "
                    + $"scenario has the controller {(bench.State == ControllerState.Off ? "off" : "frozen")}.");
            }

            // A reboot's request has its own time limit.
            bootDueUs = line == Reboot ? long.MaxValue : null;
            given.Enqueue((line == Reboot ? bench.Client.Reboot() : bench.Client.Ask(line), Seconds));
        }
    }

    private void CheckAnswers()
    {
        while (given.TryPeek(out (Request Request, int AtSeconds) next) && next.Request.IsDone)
        {
            (Request request, int at) = given.Dequeue();
            if (!request.IsOk)
            {
                throw TestEndedException.NotPerformed($"At {at} s {request.Problem}.");
            }

            string answered = $"At {at} s the controller answered '{request.Line}' with '{request.Answer}'";
            record(RepeatsNumber(request)
                ? Outcome.Of(true, $"{answered}.")
                : throw TestEndedException.Failed($"{answered}, which is another number."));
        }
    }

    // Events tell of each change. The status shows that the controller is still there, and mends a lost event.
    private void AskForStatus()
    {
        if (status is { IsDone: true } answered)
        {
            status = null;
            bench.Note(answered.IsOk
                ? answered.Answer!
                : throw TestEndedException.NotPerformed($"By {Seconds} s {answered.Problem}."));
        }

        if (status is null && bootDueUs is null && bench.State == ControllerState.Running && bench.NowUs >= statusAtUs)
        {
            // Between two seconds, where it delays neither a control step nor most scenarios' commands.
            status = bench.Client.Ask("status");
            statusAtUs = rig.StartUs!.Value + (Seconds + 1) * Rig.SecondUs + Rig.SecondUs / 4;
        }
    }
}
