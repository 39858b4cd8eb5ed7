using BenchmarkDotNet.Attributes;

namespace NanoTiva.Benchmarks;

/// <summary>The library's general solver, from the matrices to the solution.</summary>
public class DenseQpBenchmarks
{
    private RandomQps? qps;

    public static int[] Sizes => RandomQps.Sizes;

    [ParamsSource(nameof(Sizes))]
    public int Variables { get; set; }

    [GlobalSetup]
    public void Draw() => qps = new RandomQps(Variables);

    [Benchmark(OperationsPerInvoke = RandomQps.Count)]
    public void Cold()
    {
        for (int i = 0; i < RandomQps.Count; i++)
        {
            qps!.SolveCold(i);
        }
    }
}
