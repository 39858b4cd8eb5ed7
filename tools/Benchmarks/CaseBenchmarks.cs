using BenchmarkDotNet.Attributes;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Benchmarks;

/// <summary>What a study does for each patient, as a mean over the first patients of the benchmark scenario.</summary>
[MemoryDiagnoser]
public class CaseBenchmarks
{
    private const int Patients = 10;

    private readonly Scenario scenario = BuiltInScenarios.Get("benchmark");
    private readonly Subject[] subjects;

    public CaseBenchmarks() =>
        subjects = [.. Enumerable.Range(0, Patients).Select(index => Population.Draw(scenario, scenario.Seed, index))];

    [Params(ControllerKind.Clinical, ControllerKind.Benchmark)]
    public ControllerKind Controller { get; set; }

    [Benchmark(OperationsPerInvoke = Patients)]
    public int Synthesis() => subjects.Sum(subject =>
        PlanWriter.ToBytes(PlanSynthesis.Make(scenario.SettingsFor(Controller, subject.Demographics))).Length);

    /// <summary>Twenty minutes through the protocols, synthesis included.</summary>
    [Benchmark(OperationsPerInvoke = Patients)]
    public int WholeCase() => subjects.Sum(subject => VirtualBench.Run(scenario, subject, Controller).Rows.Count);
}
