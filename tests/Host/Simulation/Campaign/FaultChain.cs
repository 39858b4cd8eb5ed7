using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using NanoTiva.Tests.Firmware;

namespace NanoTiva.Tests.Host;

/// <summary>A chain of faults is a race, so it is run at several timings and with several patterns of noise.</summary>
internal static class FaultChain
{
    public static Scenario Pid { get; } = new() { Controller = ControllerKind.Pid };

    /// <param name="events">Is given a delay of up to a second.</param>
    public static void Holds(
        Check check, Scenario scenario, Func<double, ScenarioEvent[]> events, int runs = 10, int aftermathSeconds = 180)
    {
        int judged = 0;
        for (int run = 0; run < runs; run++)
        {
            ScenarioEvent[] chain = [.. events((double)run / runs).OrderBy(happening => happening.AtSeconds)];
            ScenarioEvent[] plain = [.. chain.Select(each => each is Kill kill ? kill.Freeze : each)];
            double seconds = chain.Max(happening => happening.EndSeconds) + aftermathSeconds;
            Oracle oracle = (Trial.CaseOf(scenario with { Seed = run, Minutes = seconds / 60, Events = plain }) with
            {
                Journal = true,
                Kills = [.. chain.OfType<Kill>().Select(kill => kill.Freeze)],
            }).SetUp();

            oracle.Run();

            Assert.AreEqual("", string.Join("; ", oracle.Findings.Violations), $"run {run}");
            judged += oracle.Findings.Of(check) is null ? 0 : 1;
        }

        Assert.IsGreaterThan(runs / 2, judged, $"runs that judged '{check}'");
    }

    internal sealed record Kill(double AtSeconds, double ForSeconds) : ScenarioEvent(AtSeconds, ForSeconds)
    {
        public override string Label => "kill";

        public ControllerFreezeEvent Freeze => new(AtSeconds, ForSeconds);
    }
}
