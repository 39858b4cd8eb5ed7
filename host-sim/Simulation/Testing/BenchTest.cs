using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>A scenario with its patient and the plan that the controller is to be given.</summary>
internal sealed record BenchTest(Scenario Scenario, Subject Subject, PlanSettings Settings, byte[] Plan)
{
    public int DurationSeconds => Scenario.DurationSecondsFor(Subject);

    /// <summary>The command that begins the case. One that begins by hand never passes through the law.</summary>
    public string Opening => Scenario.Events.Any(each => each is ManualEvent { AtSeconds: 0 }) ? "manual" : "start";

    /// <param name="pumpsShareALine">If so, and the scenario gives them one address, remifentanil's is changed.</param>
    /// <exception cref="BadInputException">The settings admit no plan.</exception>
    public static BenchTest Of(Scenario scenario, bool pumpsShareALine)
    {
        Subject subject = scenario.SubjectFor();
        PlanSettings settings = scenario.SettingsFor(scenario.Controller, subject.Demographics);
        int address = settings.Propofol.PumpAddress;
        if (pumpsShareALine && settings.Remifentanil.PumpAddress == address)
        {
            settings = settings with
            {
                Remifentanil = settings.Remifentanil with { PumpAddress = address == 1 ? 0 : 1 },
            };
        }

        return new(scenario, subject, settings, PlanWriter.ToBytes(PlanSynthesis.Make(settings)));
    }
}

/// <summary>What came of a <see cref="BenchTest"/>.</summary>
internal sealed record BenchResult(BenchTest Test, IReadOnlyList<Outcome> Outcomes)
{
    public string Name => Test.Scenario.Name;

    public TestVerdict Verdict => Outcomes.Overall();

    /// <summary>Null if the case never got under way.</summary>
    public CaseResult? Case { get; init; }

    /// <summary>The case log, as it came over the operator port.</summary>
    public byte[] Log { get; init; } = [];

    /// <summary>By the bench's clock, with the clearing before the case and the stop after it.</summary>
    public double Seconds { get; init; }
}
