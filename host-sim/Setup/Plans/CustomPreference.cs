using NanoTiva.Host.Input;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>A user's own V_d = vₐᵀ·quadratic·vₐ + linear·vₐ, with propofol first.</summary>
internal sealed record CustomPreference(double[][] Quadratic, double[] Linear)
{
    private const double Largest = 1e9;

    public static CustomPreference None { get; } = new([[0, 0], [0, 0]], [0, 0]);

    // Only the symmetric part of a matrix counts in a quadratic form.
    private double Cross => (Quadratic[0][1] + Quadratic[1][0]) / 2;

    public static CustomPreference Of(OffsetCost cost) => new(
        [[cost.PropofolSquared, cost.Cross], [cost.Cross, cost.RemifentanilSquared]],
        [cost.PropofolLinear, cost.RemifentanilLinear]);

    public void Validate()
    {
        if (Quadratic is not [[_, _], [_, _]] || Linear is not [_, _])
        {
            throw new BadInputException("V_d takes a 2×2 quadratic matrix and 2 linear terms, with propofol first.");
        }

        foreach (double entry in (double[])[.. Quadratic[0], .. Quadratic[1], .. Linear])
        {
            BadInputException.ThrowIfOutside(entry, -Largest, Largest, "an entry of V_d");
        }

        // The allowance is for a singular matrix whose entries were rounded to decimals.
        (double propofol, double remifentanil) = (Quadratic[0][0], Quadratic[1][1]);
        if (propofol < 0 || remifentanil < 0 || Cross * Cross > propofol * remifentanil * (1 + 1e-9))
        {
            throw new BadInputException(
                "V_d's quadratic matrix is not positive semidefinite, so V_d is not convex. Its diagonal entries "
                + "must not be negative, and their product must be at least the square of the off-diagonal one.");
        }
    }

    public void Fill(OffsetCost cost)
    {
        (cost.PropofolSquared, cost.Cross, cost.RemifentanilSquared) = (Quadratic[0][0], Cross, Quadratic[1][1]);
        (cost.PropofolLinear, cost.RemifentanilLinear) = (Linear[0], Linear[1]);
    }
}
