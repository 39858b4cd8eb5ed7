namespace NanoTiva.Host.Simulation;

/// <summary>A test cannot go on. The runner still stops the pumps, and judges what there is of the case.</summary>
internal sealed class TestEndedException(Outcome outcome) : Exception(outcome.Text)
{
    public Outcome Outcome => outcome;

    public static TestEndedException NotPerformed(string text) => new(Outcome.NotPerformed(text));

    public static TestEndedException Failed(string text) => new(Outcome.Of(false, text));
}
