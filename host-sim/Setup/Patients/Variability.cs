namespace NanoTiva.Host.Setup;

/// <summary>Differences between patients: each parameter times its own exp(σ·z), with z standard normal.</summary>
/// <param name="nextScore">Gives each z.</param>
internal sealed class Variability(Func<double> nextScore, PropofolModel propofol, RemifentanilModel remifentanil)
{
    // σ of V1, V2, V3, Cl1, Cl2, Cl3 and ke0, from the variances or coefficients of variation of each model.
    private static readonly double[] EleveldPropofol = FromVariances(0.610, 0.565, 0.597, 0.265, 0.346, 0.209, 0.702);
    private static readonly double[] Schnider = FromCvs(0.0404, 0.01, 0.1435, 0.1005, 0.01, 0.1179, 0.42);
    private static readonly double[] EleveldRemifentanil =
        FromVariances(0.104, 0.115, 0.810, 0.0197, 0.0547, 0.285, 1.26);
    private static readonly double[] Minto = FromCvs(0.26, 0.29, 0.66, 0.14, 0.36, 0.41, 0.68);

    // σ of the two Ce50s and γ.
    private static readonly double[] Bouillon = FromCvs(0.182, 0.888, 0.304);

    public Subject Vary(Subject typical) => typical with
    {
        Propofol = Vary(typical.Propofol, propofol == PropofolModel.Schnider ? Schnider : EleveldPropofol),
        Remifentanil = Vary(
            typical.Remifentanil, remifentanil == RemifentanilModel.Minto ? Minto : EleveldRemifentanil),
        Response = typical.Response with
        {
            C50Propofol = typical.Response.C50Propofol * Factor(Bouillon[0]),
            C50Remifentanil = typical.Response.C50Remifentanil * Factor(Bouillon[1]),
            Gamma = typical.Response.Gamma * Factor(Bouillon[2]),
        },
    };

    private static double[] FromVariances(params double[] variances) => [.. variances.Select(Math.Sqrt)];

    private static double[] FromCvs(params double[] cvs) => [.. cvs.Select(cv => Math.Sqrt(Math.Log(1 + cv * cv)))];

    private Kinetics Vary(Kinetics typical, double[] sigma) => new(
        typical.V1 * Factor(sigma[0]),
        typical.V2 * Factor(sigma[1]),
        typical.V3 * Factor(sigma[2]),
        typical.Cl1 * Factor(sigma[3]),
        typical.Cl2 * Factor(sigma[4]),
        typical.Cl3 * Factor(sigma[5]),
        typical.Ke0 * Factor(sigma[6]));

    private double Factor(double sigma) => Math.Exp(sigma * nextScore());
}
