using MathNet.Numerics.LinearAlgebra;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>Normal·z ≤ Bound, where z is (plasma, effect site, steady input).</summary>
internal sealed record Facet(Vector<double> Normal, double Bound);

/// <summary>One drug's fast model and terminal set as matrices, from what its plan stores.</summary>
internal sealed class TerminalFacets
{
    public TerminalFacets(DrugPlan drug, int periodSeconds)
    {
        var loop = new LqrLoop(drug, periodSeconds);
        TrackingPlan plan = drug.Tracking;
        A = Matrix<double>.Build.DenseOfRowArrays([1 - loop.Drain, 0], [loop.Ke0, 1 - loop.Ke0]);
        B = Vector<double>.Build.Dense([loop.Feed, 0]);
        K = Vector<double>.Build.Dense([plan.PlasmaGain, plan.EffectGain]);
        Vector<double> steady = Vector<double>.Build.Dense([0, 0, 1]), gain = K;
        List<Facet> facets = [new(steady, plan.MaxSteadyInput), new(-steady, -plan.MinSteadyInput)];
        for (int step = 0; step < Math.Max(plan.LowerFacets, plan.UpperFacets); step++)
        {
            // The LQR law's input after this many steps is v_a + KΦᵏ(x − x_a).
            Vector<double> input = Vector<double>.Build.Dense([.. gain, 1 - drug.SteadyGain * gain.Sum()]);
            facets.AddRange(step < plan.UpperFacets ? [new(input, plan.MaxInput)] : []);
            facets.AddRange(step < plan.LowerFacets ? [new(-input, -plan.MinInput)] : []);
            gain *= A + B.OuterProduct(K);
        }

        All = facets;
    }

    public Matrix<double> A { get; }

    public Vector<double> B { get; }

    /// <summary>v = K(x − x_a) + v_a.</summary>
    public Vector<double> K { get; }

    public IReadOnlyList<Facet> All { get; }

    /// <summary>The steady inputs with which a state is in the set. If there are none, Least is above Most.</summary>
    public (double Least, double Most) SteadyInputsAt(double plasma, double effect)
    {
        (double least, double most) = (double.NegativeInfinity, double.PositiveInfinity);
        foreach ((Vector<double> normal, double bound) in All)
        {
            double room = bound - normal[0] * plasma - normal[1] * effect;
            least = normal[2] < 0 ? Math.Max(least, room / normal[2]) : least;
            most = normal[2] >= 0 ? Math.Min(most, room / Math.Abs(normal[2])) : most;
        }

        return (least, most);
    }
}
