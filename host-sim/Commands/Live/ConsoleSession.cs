using System.Text;
using NanoTiva.Firmware.Board;
using NanoTiva.Firmware.Operator;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Input;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Host.Commands;

/// <summary>Joins an operator's desk to a board, and sees to it that the board holds the plan that was named.</summary>
/// <param name="planBytes">The plan that was named. Null to use whichever the board holds.</param>
internal sealed class ConsoleSession(OperatorClient client, Clock clock, byte[]? planBytes)
{
    private const int PollMs = 5, LastRecordsMs = 2500;

    private const string HowToClear = "For a new patient type stop, reboot and then new, and the plan will be sent "
        + "again. To go on with the board's own case, run console without --plan.";

    private readonly List<(string? Typed, Request Request)> asked = [];
    private readonly List<string> earlyNews = [];
    private readonly byte[] chunk = new byte[256];
    private readonly StringBuilder partLine = new();
    private IOperatorDesk? desk;
    private Plan? shownPlan;
    private Request? planRequest;
    private PlanState planState;
    private bool warnedOfLog;

    private enum PlanState
    {
        /// <summary>The board holds the named plan, or none was named.</summary>
        Held,
        Checking,
        Uploading,
        NotHeld,
    }

    /// <summary>The operator has left the board running.</summary>
    public bool IsDetached { get; private set; }

    private IOperatorDesk Desk => desk ?? throw new InvalidOperationException("No desk is attached.");

    /// <summary>Waits for the board, uploads the named plan if it can, and returns the plan in force.</summary>
    /// <exception cref="BadInputException">There is no board on the port, or it is left without a plan.</exception>
    public Plan Connect(string portName)
    {
        client.Heard += Hear;
        if (Await(client.Ask("status")).Answer is null && Await(client.Ask("status")).Answer is null)
        {
            throw new BadInputException($"no board answers on {portName}. Check that it has power, that its jumper "
                + "was in at power-up, and that each TX goes to the other end's RX.");
        }

        if (client.Halted is null)
        {
            CheckPlan();
            PollWhile(() => planState is PlanState.Checking or PlanState.Uploading);
        }
        else
        {
            Warn($"THE BOARD HAS HALTED. Type reboot to restart it. The cause: {client.Halted}");
        }

        // What the log last showed may be out of date, since it trails an upload.
        Request download = Await(client.Download());
        return shownPlan = client.Plan ?? throw new BadInputException(
            client.Halted is { } cause ? $"the board halted before it had a plan. The cause: {cause}"
            : download.Problem is { } problem ? $"{problem}."
            : planBytes is null ? "the board has no plan. Name one with --plan FILE; 'nanotiva plan' makes one."
            : $"the plan was not loaded: {planRequest?.Problem}.");
    }

    public void Attach(IOperatorDesk operatorDesk)
    {
        desk = operatorDesk;
        earlyNews.ForEach(desk.Warn);
        asked.Add((null, client.Ask("status")));
    }

    public void Step()
    {
        Desk.Tend(shownPlan = client.Plan ?? shownPlan!);
        ReadTyping();
        Poll();
        foreach ((string? typed, Request request) in asked.FindAll(one => one.Request.IsDone))
        {
            asked.Remove((typed, request));
            Show(typed, request);
        }

        if (client.LogFailed && !warnedOfLog)
        {
            warnedOfLog = true;
            Warn("The log cannot be written on this computer. The board goes on dosing.");
        }
    }

    /// <summary>Returns why the board did not confirm the stop, or null.</summary>
    public string? StopPumps()
    {
        Request stop = Await(client.Ask("stop"));
        stop = stop.Answer is null ? Await(client.Ask("stop")) : stop;

        // The next two seconds put the last of the doses in the log.
        long endMs = clock.NowMs() + (stop.IsOk ? LastRecordsMs : 0);
        PollWhile(() => clock.NowMs() < endMs);
        return stop.Answer == $"refused: {Names.Refusals[(int)Refusal.NoPlan]}" ? null : stop.Problem;
    }

    private void ReadTyping()
    {
        partLine.Append(Encoding.Latin1.GetString(chunk, 0, Desk.Port.Read(chunk, 0, chunk.Length)));
        if (partLine.Length == 0 || partLine[^1] is not ('\r' or '\n'))
        {
            return;
        }

        string line = partLine.ToString().Trim();
        partLine.Clear();
        if (Desk.Port.LastTyped is not null)
        {
            Obey(line);
        }
        else if (!asked.Exists(one => one.Typed is null))
        {
            // The view's own question, which is not repeated while the board has yet to answer the last.
            asked.Add((null, client.Ask(line)));
        }
    }

    private void Obey(string line)
    {
        switch (line.ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            case []:
                break;
            case ["detach"]:
                IsDetached = true;
                break;
            case ["start" or "manual" or "rate" or "bolus", ..] when planState != PlanState.Held:
                Warn($"'{line}' was not sent, because the board does not hold the plan that you named. "
                    + (planState == PlanState.NotHeld ? HowToClear : "It is being sent now: try again in a moment."));
                break;
            case ["reboot"]:
                asked.Add((line, client.Reboot()));
                planState = planBytes is null ? PlanState.Held : PlanState.NotHeld;
                break;
            case ["new"]:
                // A new case in place of a restored one may fall back on the board's built-in plan.
                asked.Add((line, client.Ask(line)));
                CheckPlan();
                break;
            default:
                asked.Add((line, client.Ask(line)));
                break;
        }
    }

    private void Show(string? typed, Request request)
    {
        if (request.Answer is { } answer)
        {
            Desk.Port.Show(typed, answer);
        }

        if (typed is not null && request.Problem is { } problem && request.Answer is null or "ok")
        {
            Warn($"{char.ToUpperInvariant(problem[0])}{problem[1..]}. Check the board and its cable.");
        }
    }

    private void Hear(string line)
    {
        if (line.StartsWith("event", StringComparison.Ordinal))
        {
            desk?.Port.Show(null, line);
            return;
        }

        Warn(line);
        if (line == OperatorLink.PoweredUp)
        {
            CheckPlan();
        }
    }

    private void CheckPlan()
    {
        if (planBytes is not null)
        {
            (planState, planRequest) = (PlanState.Checking, client.Ask("plan"));
        }
    }

    private void Poll()
    {
        client.Poll();
        if (planState is PlanState.Checking or PlanState.Uploading && planRequest!.IsDone)
        {
            AdvancePlan(planRequest, planBytes!);
        }

        clock.Sleep(PollMs);
    }

    private void AdvancePlan(Request done, byte[] plan)
    {
        if (done.Answer == $"ok plan {UploadRequest.ChecksumOf(plan)}")
        {
            if (planState == PlanState.Uploading)
            {
                desk?.Say($"The board now holds the plan, whose checksum is {UploadRequest.ChecksumOf(plan)}.");
            }

            planState = PlanState.Held;
        }
        else if (planState == PlanState.Checking)
        {
            (planState, planRequest) = (PlanState.Uploading, client.Upload(plan));
        }
        else
        {
            planState = PlanState.NotHeld;
            Warn($"THE BOARD KEEPS ANOTHER PLAN: {done.Problem}. {HowToClear}");
        }
    }

    private Request Await(Request request)
    {
        PollWhile(() => !request.IsDone);
        return request;
    }

    private void PollWhile(Func<bool> condition)
    {
        while (condition())
        {
            Poll();
        }
    }

    private void Warn(string warning) => (desk is null ? earlyNews.Add : (Action<string>)desk.Warn)(warning);
}
