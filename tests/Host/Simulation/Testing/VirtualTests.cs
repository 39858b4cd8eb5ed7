using NanoTiva.Firmware;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Tests.Host;

/// <summary>A test bench in virtual time, whose firmware can be given a fault.</summary>
internal sealed class VirtualTests : IDisposable
{
    public VirtualTests(bool sharedLine = false) => Bench = new TestBench(End = new VirtualEnd(sharedLine));

    public VirtualEnd End { get; }

    public TestBench Bench { get; }

    public ControlLoop Firmware => End.Board.Firmware;

    public long NowMs => End.NowUs / 1000;

    public bool Interrupted { get; set; }

    /// <summary>Lets a fault act on the firmware before each pass of its loop.</summary>
    public void Plant(Action<ActiveCase> fault) => End.Waking += () =>
    {
        if (Firmware.Case is { } active)
        {
            fault(active);
        }
    };

    public BenchResult Run(Scenario scenario) =>
        TestRunner.Run(Bench, BenchTest.Of(scenario, End.PumpsShareALine), () => Interrupted);

    public BenchResult Run(string toml) => Run(ScenarioFile.Parse(toml, "case.toml"));

    public void Dispose() => End.Dispose();
}
