namespace NanoTiva.Host.Simulation;

/// <summary>The mode and the alarms, as the last event line on the operator port gave them.</summary>
internal sealed class OperatorView(TypedPort port)
{
    private string[] words = [];
    private int linesRead;

    public event Action? Changed;

    public bool IsAutomatic { get; private set; }

    public bool IsFallback { get; private set; }

    public bool IsDosing => IsAutomatic || IsFallback;

    public bool Shows(string alarm) => Array.IndexOf(words, alarm) >= 0;

    /// <summary>Any alarm of this drug's pump, but for the warning that its syringe is low.</summary>
    public bool ShowsTroubleOf(string drug) =>
        Array.Exists(words, word => word.Split('-') is [var name, not "low"] && name == drug);

    public void Read()
    {
        for (List<string> heard = port.Heard; linesRead < heard.Count; linesRead++)
        {
            if (heard[linesRead].StartsWith("event ", StringComparison.Ordinal))
            {
                Take(heard[linesRead].Split(' '));
            }
        }
    }

    /// <summary>A firmware that has just started shows nothing yet.</summary>
    public void Clear() => Take([]);

    private void Take(string[] line)
    {
        words = line;
        (IsAutomatic, IsFallback) = (Shows("automatic"), Shows("fallback"));
        Changed?.Invoke();
    }
}
