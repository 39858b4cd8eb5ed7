namespace NanoTiva.Host.Simulation;

/// <summary>A command to a controller's operator port, and what came of it.</summary>
internal class Request(string line)
{
    /// <summary>The command, or the first line of one that takes several.</summary>
    public string Line => line;

    public bool IsDone { get; private set; }

    public bool IsOk => IsDone && Problem is null;

    /// <summary>The controller's answer to the last line. Null if it gave none.</summary>
    public string? Answer { get; private set; }

    /// <summary>Why it failed, as a sentence without its full stop. Null if it has not.</summary>
    public string? Problem { get; private set; }

    /// <summary>Whether later requests must wait for the end of this one.</summary>
    public virtual bool HasSeveralSteps => false;

    /// <summary>How long the controller may take over each answer.</summary>
    public virtual int PatienceMs => 5000;

    /// <summary>Takes the answer to the last line, and returns the next line to send, if there is one.</summary>
    public string? Take(string answer)
    {
        Answer = answer;
        if (answer is "ok" or ['o', 'k', ' ', ..])
        {
            return Continue(answer);
        }

        Finish($"the controller answered '{Line}' with '{answer}'");
        return null;
    }

    /// <summary>Ends it because no answer will come.</summary>
    public void Abandon(string problem)
    {
        Answer = null;
        Finish(problem);
    }

    public void Finish(string? problem = null) => (IsDone, Problem) = (true, problem);

    /// <summary>After an answer of <c>ok</c>: returns the next line, or null.</summary>
    protected virtual string? Continue(string answer)
    {
        Finish();
        return null;
    }
}

/// <summary>A reboot, which is done only once the controller has powered up again.</summary>
internal sealed class RebootRequest() : Request("reboot")
{
    public override bool HasSeveralSteps => true;

    public override int PatienceMs => Answer is null ? base.PatienceMs : 30_000;

    protected override string? Continue(string answer) => null;
}
