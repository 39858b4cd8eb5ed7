using NanoTiva.Control;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Benchmarks;

/// <summary>The QPs of the paper's ten minutes, with the state known and the rates applied exactly.</summary>
internal sealed class PaperRun
{
    public const int Steps = 121;

    public PaperRun()
    {
        Plan = PlanSynthesis.Make(Settings);
        var controller = new Controller(Plan);
        Qp = ((TrackingMpc)controller.Law).Qp;
        Qp.WorkLimit = int.MaxValue;
        for (int step = 0; step < Steps; step++)
        {
            Check(controller.Step());
            Inputs[step] = [.. Qp.Inputs];
            for (int second = 0; second < Plan.PeriodSeconds; second++)
            {
                controller.Advance(controller.PropofolMgPerSecond, controller.RemifentanilUgPerSecond);
            }
        }
    }

    public PlanSettings Settings { get; } =
        Tunings.For(ControllerKind.Paper, Demographics.Paper) with { RemifentanilModel = RemifentanilModel.EleveldPas };

    public Plan Plan { get; }

    public TrackingQp Qp { get; }

    /// <summary>Each step's <see cref="TrackingQp.Inputs"/>.</summary>
    public double[][] Inputs { get; } = new double[Steps][];

    /// <summary>Step 0 starts cold, and any other from the solve before it.</summary>
    public void Solve(int step)
    {
        if (step == 0)
        {
            Qp.Solver.Clear();
        }

        Inputs[step].CopyTo(Qp.Inputs.AsSpan());
        Check(Qp.Solve());
    }

    private static void Check(QpStatus status)
    {
        if (status != QpStatus.Optimal)
        {
            throw new InvalidOperationException($"A step of the paper's run ended with {status}.");
        }
    }
}
