using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;
using NanoTiva.Protocols;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// One test from beginning to end: it clears the last case, gives the controller the plan, starts it, has the case
/// performed, stops the pumps whatever has happened, and judges the trace.
/// </summary>
internal sealed class TestRunner
{
    // An ASCII monitor needs about 20 s for the readings that `new` and `start` ask for.
    private const int ReadySeconds = 60;

    // The pumps are watched for this long after the last stop, which also lets the end of the log arrive.
    private const int AtRestSeconds = 2;

    private static readonly string NoPlanAnswer = $"refused: {Names.Refusals[(int)Refusal.NoPlan]}";

    private readonly TestBench bench;
    private readonly BenchTest test;
    private readonly Func<bool> interrupted;
    private readonly List<Outcome> outcomes = [];

    private TestRunner(TestBench bench, BenchTest test, Func<bool> interrupted) =>
        (this.bench, this.test, this.interrupted) = (bench, test, interrupted);

    private OperatorClient Client => bench.Client;

    /// <param name="interrupted">Whether the user has asked for the tests to end.</param>
    public static BenchResult Run(TestBench bench, BenchTest test, Func<bool> interrupted)
    {
        Outcome[] obstacles =
        [
            .. interrupted() ? [Outcome.NotPerformed("The tests were interrupted before this one.")] : (Outcome[])[],
            .. bench.Unreachable is { } silence ? [silence] : (Outcome[])[],
            .. Unperformable.LateEvents(test.Scenario, test.DurationSeconds),
            .. bench.End.CanBeHalted ? [] : Unperformable.Halts(test.Scenario),
        ];
        return obstacles is [] ? new TestRunner(bench, test, interrupted).Run() : new(test, obstacles);
    }

    private BenchResult Run()
    {
        long beganUs = bench.NowUs;
        WiredBench? wired = null;
        List<TraceRow> rows;
        bool finished;
        try
        {
            MakeContact();
            ClearLastCase();
            wired = bench.Attach(test.Scenario, test.Subject, test.Settings);
            UploadPlan();
            outcomes.Add(Outcome.Of(
                true, $"The controller holds the scenario's plan, checksum {UploadRequest.ChecksumOf(test.Plan)}."));
            using var performance = new Performance(bench, wired.Rig, test.Opening, outcomes.Add);
            Start(wired.Rig);
            performance.Play(Step);
        }
        catch (TestEndedException e)
        {
            outcomes.Add(e.Outcome);
        }
        finally
        {
            (rows, finished) = (wired?.CompleteRows ?? [], wired?.Rig.IsFinished == true);
            StopPumps(wired?.Rig);
        }

        bool traced = rows.Count >= 2;
        Scenario scenario = test.Scenario;
        return new(test, [.. outcomes, .. traced ? scenario.Expect.Judge(rows, test.Settings, finished) : []])
        {
            Case = traced ? new(scenario.Name, scenario.Seed, test.Settings, rows, wired!.Rig.Marks, null) : null,
            Log = bench.TakeLog(),
            Seconds = (double)(bench.NowUs - beganUs) / Rig.SecondUs,
        };
    }

    private void MakeContact()
    {
        AttachAwakePatient(default);
        if (AskToStop(Step).Answer is null)
        {
            throw new TestEndedException(bench.Unreachable = Outcome.NotPerformed(
                $"The controller did not answer on the operator port for {bench.End.BootSeconds} s. Check its power, "
                + "the port's name, the jumper that turns the operator port on, and that TX goes to RX."));
        }
    }

    // A controller gives up a case only after a reboot, and only once the monitor shows an awake patient.
    private void ClearLastCase()
    {
        void BeginLog() => bench.TakeLog();

        bench.PoweredUp += BeginLog;
        try
        {
            Require(Await(Client.Reboot()), "The last case could not be cleared");
        }
        finally
        {
            bench.PoweredUp -= BeginLog;
        }

        MonitorProtocol protocol = default;
        Repeat("new", "The last case could not be cleared", refused =>
        {
            if (refused.Answer == NoPlanAnswer)
            {
                // A board whose pumps share a line boots with no plan, and without one it cannot read the monitor.
                UploadPlan();
            }
            else if (Client.Plan is { } held && held.Monitor != protocol)
            {
                AttachAwakePatient(protocol = held.Monitor);
            }
        });
    }

    // The pumps are out of reach meanwhile, so that a case that is still running cannot start them.
    private void AttachAwakePatient(MonitorProtocol protocol)
    {
        var awake = new Scenario { Protocol = protocol };
        Rig standIn = bench.Attach(awake, awake.SubjectFor(), test.Settings).Rig;
        standIn.Propofol.Link.Unplugged = standIn.Remifentanil.Link.Unplugged = true;
    }

    private void UploadPlan() => Require(Await(Client.Upload(test.Plan)), "The plan could not be uploaded");

    // Time 0 is when the start is seen to be accepted: by its answer, or by a pump that runs before the answer is in.
    private void Start(Rig rig)
    {
        void CheckUnstarted()
        {
            if (rig.StartUs is not null)
            {
                throw TestEndedException.Failed($"A pump ran before the controller had accepted '{test.Opening}'.");
            }
        }

        CheckUnstarted();
        Repeat(test.Opening, "The case could not be started", _ => CheckUnstarted());
        if (rig.StartUs is null)
        {
            rig.BeginCase(rig.NowUs);
        }
    }

    /// <summary>Gives a command each second until the controller is ready to accept it.</summary>
    private void Repeat(string line, string failure, Action<Request> afterRefusal)
    {
        long endUs = bench.NowUs + ReadySeconds * Rig.SecondUs;
        Request request;
        while ((request = Await(Client.Ask(line))) is { IsOk: false, Answer: not null } && bench.NowUs < endUs)
        {
            for (long nextUs = bench.NowUs + Rig.SecondUs; bench.NowUs < nextUs;)
            {
                Step();
                CheckRunning();
            }

            afterRefusal(request);
        }

        Require(request, failure);
    }

    private void Require(Request request, string failure)
    {
        CheckRunning();
        if (!request.IsOk)
        {
            throw TestEndedException.NotPerformed($"{failure}: {request.Problem}.");
        }
    }

    private void CheckRunning()
    {
        if (Client.Halted is { } cause)
        {
            throw TestEndedException.Failed($"The controller halted before the case began: {cause}");
        }
    }

    private Request Await(Request request)
    {
        while (!request.IsDone)
        {
            Step();
        }

        return request;
    }

    private void Step()
    {
        bench.Step();
        if (interrupted())
        {
            throw TestEndedException.NotPerformed("The test was interrupted.");
        }
    }

    // A controller that is still booting hears nothing, so it is asked until it answers.
    private Request AskToStop(Action step)
    {
        long endUs = bench.NowUs + bench.End.BootSeconds * Rig.SecondUs;
        Request stop;
        do
        {
            for (stop = Client.Ask("stop"); !stop.IsDone;)
            {
                step();
            }
        }
        while (stop.Answer is null && bench.NowUs < endUs);
        return stop;
    }

    // No interruption cuts this short.
    private void StopPumps(Rig? rig)
    {
        if (bench.Unreachable is not null)
        {
            return;
        }

        bench.Enter(ControllerState.Running);
        Request stop = AskToStop(bench.Step);
        if (rig?.StartUs is null)
        {
            return;
        }

        // A pump whose cable the scenario has left out stops only at its own time-out.
        long limitUs = bench.NowUs + (DrugPlan.PumpTimeOutSeconds + 1) * Rig.SecondUs, movedUs = bench.NowUs;
        while (movedUs < limitUs && bench.NowUs < movedUs + AtRestSeconds * Rig.SecondUs)
        {
            bench.Step();
            movedUs = IsMoving(rig.Propofol) || IsMoving(rig.Remifentanil) ? bench.NowUs : movedUs;
        }

        outcomes.Add(movedUs >= limitUs ? Outcome.Of(false, "A pump went on running after the last 'stop'.")
            : stop.IsOk ? Outcome.Of(true, "Both pumps were at rest after the last 'stop'.")
            : Outcome.NotPerformed($"Both pumps were at rest at the end, but {stop.Problem}."));
    }

    private static bool IsMoving(PumpStation station) =>
        station.Pump.Motion is not (PumpMotion.Stopped or PumpMotion.Paused);
}
