using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;
using NanoTiva.Control;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>
/// <see cref="TrackingMpc"/> in maintenance. The estimator's curve and gains are frozen as they stand after half an
/// hour of the patient's own case without noise. A swing is answered by the larger of its two shares.
/// </summary>
internal sealed class LinearMpc : LinearLaw
{
    private const int LearningSeconds = 1800;
    private const double Step = 1e-6;

    private readonly Plan plan;
    private readonly EstimatorPlan tuning;
    private readonly Levels[] propofolModel, remifentanilModel;

    public LinearMpc(Plan plan)
        : base(plan)
    {
        (this.plan, tuning) = (plan, plan.Estimator);
        (propofolModel, remifentanilModel) = (PerRate(plan.Propofol), PerRate(plan.Remifentanil));
    }

    public override IEnumerable<LawResponse>? For(Subject patient)
    {
        var controller = new Controller(plan);
        var mpc = (TrackingMpc)controller.Law;
        controller.RunWithoutNoise(patient, plan.PeriodSeconds, LearningSeconds);
        if (Equilibrium.Of(mpc.Mix, patient.Response, plan.TargetBis) is not { } at)
        {
            return null;
        }

        ResponseEstimator estimator = mpc.Estimator;
        double offset = estimator.Filter.Estimate[EstimatorPlan.Offset];
        double depth = Math.Clamp((plan.E0 + offset - plan.TargetBis) / estimator.Emax, 0.05, 0.95);
        double slope = -estimator.Emax * depth * (1 - depth) * estimator.Gamma;
        double learnt = estimator.Propofol.Scale * at.PropofolCe + estimator.Remifentanil.Scale * at.RemifentanilCe;
        double[] gains = Gains(estimator);
        return RadiansPerSecond.Select((w, i) =>
        {
            // The potency asked for, for each unit of the reading and of a drug's rate.
            Complex perReading = -at.Potency * Answered(gains, Delay(w, plan.PeriodSeconds)) / slope;
            Complex Through(Levels x, DrugPlan drug, LearntEffectSite site)
            {
                Complex level = x.Plasma / new Complex(1, w / site.Ke0PerSecond);
                return -perReading * slope * site.Scale / learnt * level * Delay(w, tuning.DelaySeconds)
                    - at.Potency * site.Scale / learnt * Ahead(level, x.Plasma, site.Ke0PerSecond)
                    + Ahead(x.Effect, x.Plasma, drug.Ke0PerSecond) / site.StartC50;
            }

            (Levels p, Levels r) = (propofolModel[i], remifentanilModel[i]);
            return new LawResponse(
                Rates(at, w, p, default, Through(p, plan.Propofol, estimator.Propofol)),
                Rates(at, w, default, r, Through(r, plan.Remifentanil, estimator.Remifentanil)),
                Rates(at, w, default, default, perReading));
        });
    }

    private static Complex Pull(TrackingPlan qp, Levels x, Complex wanted) =>
        qp.PlasmaPull * (x.Plasma - wanted) + qp.EffectPull * (x.Effect - wanted);

    private static Complex Rate(DrugPlan drug, Levels x, Complex wanted, Complex pull, Complex coupled)
    {
        Complex level = wanted + drug.SteadyGain * (drug.Tracking.SteadyCompliance * pull + coupled);
        return level / drug.SteadyGain + x.Compensation
            + drug.Tracking.PlasmaGain * (x.Plasma - level) + drug.Tracking.EffectGain * (x.Effect - level);
    }

    private Complex Ahead(Complex level, Complex plasma, double ke0) =>
        plasma + (level - plasma) / (1 + ke0 * tuning.LookAheadSeconds);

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
                .Select(x => new Levels(x[0], x[3], drug.FastCompensation * x[1] + drug.SlowCompensation * x[2])),
        ];
    }

    // The BIS points that the response, the offset and the swing each take up of a surprise of one point.
    private double[] Gains(ResponseEstimator estimator)
    {
        ResponseFilter filter = estimator.Filter;
        filter.AdvanceTo(LearningSeconds + plan.PeriodSeconds);
        double[] before = [.. filter.Estimate];
        filter.Update(estimator.Gradient, 1, plan.PeriodSeconds);
        double[] each = [.. estimator.Gradient.Select((perUnit, i) => perUnit * (filter.Estimate[i] - before[i]))];
        return [each[..EstimatorPlan.Offset].Sum(), each[EstimatorPlan.Offset], each[EstimatorPlan.Swing]];
    }

    // The BIS that the dose is to make up, for each point that the drugs do not explain.
    private Complex Answered(double[] gains, Complex previous)
    {
        Complex asked = 0, expected = 0;
        void Add(double gain, double lastsSeconds, double share)
        {
            Complex kept = Math.Exp(-plan.PeriodSeconds / lastsSeconds) * previous;
            asked += share * gain / (1 - kept);
            expected += kept * gain / (1 - kept);
        }

        Add(gains[0], ResponseFilter.RelaxSeconds, 1);
        Add(gains[1], double.PositiveInfinity, 1);
        Add(gains[2], tuning.SwingSeconds, Math.Max(tuning.RiseShare, tuning.FallShare));
        return asked / (1 + expected);
    }

    // The rest of TrackingMpc's step, with the QP at its unconstrained optimum.
    private Phasors Rates(Equilibrium at, double w, Levels p, Levels r, Complex potency)
    {
        double followed = plan.PeriodSeconds / (plan.PeriodSeconds + tuning.RemifentanilLagSeconds);
        Complex wantedR =
            at.RemifentanilPerPotency * potency * followed / (1 - (1 - followed) * Delay(w, plan.PeriodSeconds));
        Complex wantedP = at.PropofolPerPotency * potency + at.PropofolPerRemifentanil * wantedR;
        Complex pullP = Pull(plan.Propofol.Tracking, p, wantedP), pullR = Pull(plan.Remifentanil.Tracking, r, wantedR);
        return new(
            Rate(plan.Propofol, p, wantedP, pullP, plan.SteadyCoupling * pullR),
            plan.IsPropofolAlone ? 0 : Rate(plan.Remifentanil, r, wantedR, pullR, plan.SteadyCoupling * pullP));
    }

    /// <summary>One drug in the law's own model.</summary>
    private readonly record struct Levels(Complex Plasma, Complex Effect, Complex Compensation);

    /// <summary>The mix that holds a patient on target, and its slopes. At a floor or ceiling one is zero.</summary>
    private sealed record Equilibrium(
        double Potency,
        double PropofolCe,
        double RemifentanilCe,
        double PropofolPerPotency,
        double PropofolPerRemifentanil,
        double RemifentanilPerPotency)
    {
        public static Equilibrium? Of(DrugMix mix, ResponseSurface patient, double targetBis)
        {
            double Excess(double potency)
            {
                mix.Choose(potency, 0, 0);
                return targetBis - patient.Bis(mix.PropofolCe, mix.RemifentanilCe);
            }

            if (!Brent.TryFindRoot(Excess, 0, 100, 1e-9, 200, out double needed))
            {
                return null;
            }

            mix.Choose(needed + Step, 0, 0);
            double higher = mix.RemifentanilCe;
            mix.Choose(needed, 0, 0);
            (double propofol, double remifentanil) = (mix.PropofolCe, mix.RemifentanilCe);
            double Slope(double potency, double remifentanilCe)
            {
                mix.Complete(potency, remifentanilCe);
                return (mix.PropofolCe - propofol) / Step;
            }

            return new(
                needed,
                propofol,
                remifentanil,
                Slope(needed + Step, remifentanil),
                Slope(needed, remifentanil + Step),
                (higher - remifentanil) / Step);
        }
    }
}
