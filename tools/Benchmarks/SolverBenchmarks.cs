using BenchmarkDotNet.Attributes;

namespace NanoTiva.Benchmarks;

/// <summary>The paper run's QPs, from the fast state to every input over the horizon.</summary>
[MemoryDiagnoser]
public class SolverBenchmarks
{
    private readonly PaperRun run = new();

    [GlobalSetup]
    public void CheckThatTheFirstStepIsTheWorst()
    {
        int worst = Enumerable.Range(0, PaperRun.Steps).MaxBy(step =>
        {
            run.Solve(step);
            return run.Qp.Work;
        });
        if (worst != 0)
        {
            throw new InvalidOperationException($"Step {worst} takes more work than the first.");
        }
    }

    [Benchmark(OperationsPerInvoke = PaperRun.Steps)]
    public void MeanStep()
    {
        for (int step = 0; step < PaperRun.Steps; step++)
        {
            run.Solve(step);
        }
    }

    [Benchmark]
    public void WorstStep() => run.Solve(0);
}
