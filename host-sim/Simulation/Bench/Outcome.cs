namespace NanoTiva.Host.Simulation;

/// <summary>In rising order of weight: a test's verdict is the weightiest among its outcomes.</summary>
internal enum TestVerdict
{
    Passed,

    /// <summary>It was not done as written, or could not be seen, so it says nothing about the controller.</summary>
    NotPerformed,

    Failed,
}

/// <summary>How one expectation, or one step of a test, turned out.</summary>
/// <param name="Text">What was expected and what was seen, in whole sentences.</param>
internal sealed record Outcome(TestVerdict Verdict, string Text)
{
    /// <summary>For a <c>within_s</c> check that was met, how many whole seconds it took.</summary>
    public int? ResponseSeconds { get; init; }

    public static Outcome Of(bool held, string text) => new(held ? TestVerdict.Passed : TestVerdict.Failed, text);

    public static Outcome NotPerformed(string text) => new(TestVerdict.NotPerformed, text);
}

internal static class Outcomes
{
    public static TestVerdict Overall(this IEnumerable<Outcome> outcomes) =>
        outcomes.Select(outcome => outcome.Verdict).DefaultIfEmpty().Max();

    /// <summary>The sentences of those that did not pass, the failures first.</summary>
    public static string[] Problems(this IEnumerable<Outcome> outcomes) =>
    [
        .. outcomes.Where(outcome => outcome.Verdict != TestVerdict.Passed)
            .OrderByDescending(outcome => outcome.Verdict).Select(outcome => outcome.Text),
    ];
}
