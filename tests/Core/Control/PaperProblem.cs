using NanoTiva.Control;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Tests.Core;

/// <summary>The paper's optimisation problem for one patient, solved at any fast state.</summary>
internal sealed class PaperProblem
{
    private readonly Controller _controller;

    public PaperProblem(Demographics patient)
    {
        Settings = Tunings.For(ControllerKind.Paper, patient) with { RemifentanilModel = RemifentanilModel.EleveldPas };
        Kinetics propofol = WithSixDecimals(KineticModels.Propofol(Settings.PropofolModel, patient));
        Kinetics remifentanil = KineticModels.Remifentanil(Settings.RemifentanilModel, patient);
        _controller =
            new Controller(Plan.FromBytes(PlanWriter.ToBytes(PlanSynthesis.Make(Settings, propofol, remifentanil))));
        Systems = [new(propofol, Settings.Propofol, 5), new(remifentanil, Settings.Remifentanil, 5)];
    }

    public PlanSettings Settings { get; }

    public FastSystem[] Systems { get; }

    public TrackingQp Qp => ((TrackingMpc)_controller.Law).Qp;

    public QpStatus Solve(double p1, double p4, double r1, double r4)
    {
        (_controller.Propofol.Plasma, _controller.Propofol.Effect) = (p1, p4);
        (_controller.Remifentanil.Plasma, _controller.Remifentanil.Effect) = (r1, r4);
        return _controller.Step();
    }

    /// <summary>v₀ … v₂₃ and then v_a, for drug 0 (propofol) or 1.</summary>
    public double[] Inputs(int drug)
    {
        double[] values = (drug == 0 ? Qp.Propofol : Qp.Remifentanil).Values;
        return [.. values[..24], values[^1]];
    }

    // The concentrations in paper-run.csv show that its implementation rounds Eleveld's propofol constants to six
    // decimals. That alone moves the optimum by 1e-7, so the solver is compared on the same problem.
    private static Kinetics WithSixDecimals(Kinetics exact)
    {
        static double Rounding(double constant) => Math.Round(constant, 6) / constant;
        return exact with
        {
            V1 = exact.V1 * Rounding(6.28307807668),
            Cl1 = exact.Cl1 * Rounding(2.10022188779),
            Cl2 = exact.Cl2 * Rounding(1.75009837388),
            Cl3 = exact.Cl3 * Rounding(1.10854240085),
        };
    }
}
