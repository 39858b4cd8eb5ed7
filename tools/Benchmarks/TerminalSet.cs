using System.Diagnostics;
using MathNet.Numerics.LinearAlgebra;
using NanoTiva.Host.Setup;

namespace NanoTiva.Benchmarks;

/// <summary>A facet of the terminal set: the LQR law's input, this many steps on, is at one of its bounds.</summary>
internal sealed record Facet(int Step, HalfSpace Side);

/// <summary>
/// One drug's maximal admissible invariant set for tracking (Gilbert and Tan 1991; Limon et al. 2008), in the
/// coordinates (x − x_a, v_a): the points from which the LQR law never leaves the input set. The firmware needs
/// no list of its facets, but a general solver does.
/// </summary>
internal static class TerminalSet
{
    private const int Steady = -1;

    /// <summary>The set's facets, apart from the two bounds on v_a.</summary>
    public static List<Facet> Find(FastSystem system, InputSet inputs)
    {
        List<Facet> facets =
            [new(Steady, new(new(0, 0, 1), inputs.MaxSteady)), new(Steady, new(new(0, 0, -1), -inputs.MinSteady))];

        // The newest facets are tried first, because a redundant one is usually hidden by its near neighbours.
        bool Cuts(Facet facet) => Polytope.Cuts(
            facet.Side,
            Enumerable.Reverse(facets).Where(other => !ReferenceEquals(other, facet)).Select(other => other.Side));

        foreach ((int step, Vector<double> gain) in system.Gains().Index())
        {
            var normal = new Point3(gain[0], gain[1], 1);
            Facet[] bounds = [new(step, new(normal, inputs.Max)), new(step, new(-1 * normal, -inputs.Min))];
            Facet[] cutting = [.. bounds.Where(Cuts)];
            if (cutting.Length == 0)
            {
                // Once a step adds nothing, no later one can. Earlier facets may have been cut away meanwhile.
                foreach (Facet facet in facets.Where(facet => facet.Step != Steady).ToArray())
                {
                    if (!Cuts(facet))
                    {
                        facets.Remove(facet);
                    }
                }

                return facets.FindAll(facet => facet.Step != Steady);
            }

            facets.AddRange(cutting);
        }

        throw new UnreachableException();
    }
}
