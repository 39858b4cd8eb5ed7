using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;
using NanoTiva.Control;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>
/// <see cref="LearningMpc"/> in maintenance. The candidates' weights are frozen as they stand after half an hour of the
/// patient's own case without noise. The filter's gains are those for a signal without noise, which are its highest,
/// and a transient is answered in full, as a fall is. The QP's part is measured on the real solver.
/// </summary>
internal sealed class LinearMpc : LinearLaw
{
    private const int LearningSeconds = 1800, LateSeconds = 600, SettlingSeconds = 4 * 3600;

    // A case without noise has not settled if BIS still moves by more than this in its last minutes.
    private const double SettledBis = 5;
    private const double Nudge = 1e-4;

    private readonly Plan plan;
    private readonly Levels[] propofolModel, remifentanilModel;
    private readonly DisturbanceFilter filter;

    public LinearMpc(Plan plan)
        : base(plan)
    {
        this.plan = plan;
        (propofolModel, remifentanilModel) = (PerRate(plan.Propofol), PerRate(plan.Remifentanil));
        filter = new(plan.Estimator);
        for (int t = 0; t < SettlingSeconds; t += plan.PeriodSeconds)
        {
            filter.Update(plan.PeriodSeconds, plan.PeriodSeconds);
            filter.MeasureNoise(0, plan.PeriodSeconds);
        }
    }

    public override LinearisedLaw? For(Subject patient)
    {
        var controller = new Controller(plan);
        var mpc = (LearningMpc)controller.Law;
        double[] late = controller.RunWithoutNoise(patient, plan.PeriodSeconds, LearningSeconds)[^LateSeconds..];
        if (QpSlopes(mpc.Qp, patient.Response) is not { } slopes)
        {
            return null;
        }

        ResponseEstimator estimator = mpc.Estimator;
        SiteShare[] sites = [.. Enumerable.Range(0, EffectSites.Count).Select(site => ShareOf(estimator, site))];
        IEnumerable<LawResponse> responses = RadiansPerSecond.Select((w, i) =>
        {
            (Levels p, Levels r) = (propofolModel[i], remifentanilModel[i]);
            double lagShare = estimator.Sites.LagShare, lead = plan.Estimator.LeadShare;
            Complex lag = lagShare / (1 - (1 - lagShare) * Delay(w, 1)), answered = Answered(w);

            // The potency asked for, for each unit of the reading and of each drug's rate.
            Complex perReading = 0, perPropofol = 0, perRemifentanil = 0;
            foreach (SiteShare site in sites)
            {
                Complex level = p.Plasma / new Complex(1, w / site.Ke0PerSecond);
                Complex perShown = answered * site.PotencyPerShown * Complex.Pow(lag, EffectSites.Lags);
                perReading += answered * site.PotencyPerBis;
                perPropofol += (perShown * level + lead * site.Weight * (p.Effect - level)) / plan.Propofol.C50;
                perRemifentanil += perShown * r.Effect / plan.Remifentanil.C50;
            }

            return new LawResponse(
                Rates(slopes, p, default, perPropofol),
                Rates(slopes, default, r, perRemifentanil),
                Rates(slopes, default, default, perReading));
        });
        return new(responses, Unsettled: late.Max() - late.Min() > SettledBis);
    }

    private static Phasors Rates((double Propofol, double Remifentanil)[] slopes, Levels p, Levels r, Complex potency)
    {
        Complex[] inputs = [p.Plasma, p.Effect, r.Plasma, r.Effect, potency, p.ReturnFlow, r.ReturnFlow];
        return inputs.Zip(slopes).Aggregate(default(Phasors), (sum, each) => new(
            sum.Propofol + each.First * each.Second.Propofol,
            sum.Remifentanil + each.First * each.Second.Remifentanil));
    }

    // How the first moves follow each of the QP's inputs, at the steady state that holds this patient on target.
    private (double Propofol, double Remifentanil)[]? QpSlopes(TrackingQp qp, ResponseSurface patient)
    {
        SteadyStates line = qp.SteadyStates;
        double Excess(double potency)
        {
            line.Set(potency, 0, 0);
            return plan.TargetBis - patient.Bis(line.PreferredPropofolCe, line.PreferredRemifentanilCe);
        }

        if (!Brent.TryFindRoot(Excess, 0, 100, 1e-9, 200, out double needed))
        {
            return null;
        }

        line.Set(needed, 0, 0);
        (double propofol, double remifentanil) = (line.PreferredPropofolCe, line.PreferredRemifentanilCe);
        double[] steady = [propofol, propofol, remifentanil, remifentanil, needed, 0, 0];
        (double Propofol, double Remifentanil) Moves(int nudged, double by)
        {
            steady.CopyTo(qp.Inputs, 0);
            qp.Inputs[nudged] += by;
            qp.Solve();
            return (qp.Propofol.FirstMove, plan.IsPropofolAlone ? 0 : qp.Remifentanil.FirstMove);
        }

        (double p, double r) = Moves(0, 0);
        return
        [
            .. steady.Select((_, input) => Moves(input, Nudge))
                .Select(moved => ((moved.Propofol - p) / Nudge, (moved.Remifentanil - r) / Nudge)),
        ];
    }

    private SiteShare ShareOf(ResponseEstimator estimator, int site)
    {
        Candidates grid = estimator.Candidates;
        (double weight, double perBis, double perShown) = (0, 0, 0);
        double shown = estimator.Sites.ShownPotency(site);
        for (int n = 0; n < Candidates.Slopes * Candidates.Sensitivities; n++)
        {
            (int slope, int j) = Math.DivRem(n, Candidates.Sensitivities);
            int i = site * Candidates.Slopes * Candidates.Sensitivities + n;
            double fromDrugs = plan.TargetBis - estimator.Offsets[i];
            double need = estimator.Weights[i] * grid.HalfPotency[j]
                * (grid.RelativePotencyFor(slope, fromDrugs - 0.5) - grid.RelativePotencyFor(slope, fromDrugs + 0.5));
            double awake = 1 / (1 + Math.Pow(shown / grid.HalfPotency[j], grid.Gamma[slope]));
            weight += estimator.Weights[i];
            perBis += need;
            perShown += need * grid.Range * awake * (1 - awake) * grid.Gamma[slope] / shown;
        }

        return new(estimator.Sites.Ke0PerSecond[site], weight, perBis, perShown);
    }

    // The BIS that the dose is to make up, for each point of BIS that the drugs do not explain.
    private Complex Answered(double radiansPerSecond)
    {
        Complex previous = Delay(radiansPerSecond, plan.PeriodSeconds), kept = filter.Kept * previous;
        Complex offset = filter.OffsetGain / (1 - previous), transient = filter.TransientGain / (1 - kept);
        return (offset + transient) / (1 + previous * offset + kept * transient);
    }

    private Levels[] PerRate(DrugPlan drug)
    {
        Matrix<Complex> step = Matrix<double>.Build
            .DenseOfRowMajor(DrugPlan.RowLength, DrugPlan.RowLength, [.. drug.Transition, 0, 0, 0, 0, 1])
            .Power(plan.PeriodSeconds).ToComplex();
        Matrix<Complex> a = step.SubMatrix(0, DrugPlan.States, 0, DrugPlan.States);
        Matrix<Complex> identity = Matrix<Complex>.Build.DenseIdentity(DrugPlan.States);
        return
        [
            .. RadiansPerSecond
                .Select(w => (Delay(w, -plan.PeriodSeconds) * identity - a)
                    .Solve(step.Column(DrugPlan.States, 0, DrugPlan.States)))
                .Select(x => new Levels(x[0], x[3], -drug.FastCompensation * x[1] - drug.SlowCompensation * x[2])),
        ];
    }

    /// <summary>One drug in the law's own model.</summary>
    private readonly record struct Levels(Complex Plasma, Complex Effect, Complex ReturnFlow);

    /// <summary>What the candidates of one effect site add to the potency asked for.</summary>
    /// <param name="Ke0PerSecond">Their ke0.</param>
    /// <param name="Weight">Their probability.</param>
    /// <param name="PotencyPerBis">For each point of BIS that the drugs do not explain.</param>
    /// <param name="PotencyPerShown">For each unit of the potency behind the reading, were BIS not to fall.</param>
    private readonly record struct SiteShare(
        double Ke0PerSecond, double Weight, double PotencyPerBis, double PotencyPerShown);
}
