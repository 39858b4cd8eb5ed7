using NanoTiva.Host.Input;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>Does everything expensive, once for each patient.</summary>
internal static class PlanSynthesis
{
    private const int MostDoublings = 24;

    /// <exception cref="BadInputException">
    /// The settings are out of range, or admit no plan for this patient.
    /// </exception>
    public static Plan Make(PlanSettings settings)
    {
        settings.Validate();
        return Make(
            settings,
            KineticModels.Propofol(settings.PropofolModel, settings.Patient),
            KineticModels.Remifentanil(settings.RemifentanilModel, settings.Patient));
    }

    /// <summary>The same from valid settings, for any kinetics.</summary>
    public static Plan Make(PlanSettings settings, Kinetics propofol, Kinetics remifentanil)
    {
        Plan plan = Build(settings, propofol, remifentanil);
        if (settings.Controller == ControllerKind.Paper && !Feasibility.AtStart(plan))
        {
            throw new BadInputException(
                FormattableString.Invariant(
                    $"the paper's formulation is infeasible for a {settings.Patient} at BIS {settings.TargetBis}: ")
                + "no steady input within its fixed bounds can be reached that gives the target. "
                + "The clinical controller has no floor under the rates; use that.");
        }

        // A brisk LQR law wants the plasma to fall faster than a frail patient clears it. Its terminal set is then
        // too narrow to reach from every state, and a gentler law widens it.
        bool forUse = ControllerKinds.Learns(settings.Controller);
        for (int doublings = 0; forUse && !Feasibility.Everywhere(plan); doublings++)
        {
            if (doublings == MostDoublings)
            {
                throw new BadInputException(
                    "the terminal set cannot be reached from every state. Lengthen the horizon, or raise R against Q.");
            }

            settings =
                settings with { Propofol = Gentler(settings.Propofol), Remifentanil = Gentler(settings.Remifentanil) };
            plan = Build(settings, propofol, remifentanil);
        }

        return plan;
    }

    private static DrugSettings Gentler(DrugSettings drug) => drug with { RateWeight = 2 * drug.RateWeight };

    private static Plan Build(PlanSettings settings, Kinetics propofolKinetics, Kinetics remifentanilKinetics)
    {
        ResponseSurface surface = ResponseSurface.Bouillon;
        var plan = new Plan
        {
            Controller = settings.Controller,
            Sex = settings.Patient.Sex,
            AgeYears = settings.Patient.AgeYears,
            HeightCm = settings.Patient.HeightCm,
            WeightKg = settings.Patient.WeightKg,
            Monitor = settings.Monitor,
            AcceptSimulatorSensor = settings.AcceptSimulatorSensor,
            PeriodSeconds = settings.PeriodSeconds,
            Horizon = settings.Horizon,
            TargetBis = settings.TargetBis,
            Gamma = surface.Gamma,
            E0 = surface.E0,
            Emax = surface.Emax,
            Preference = settings.Preference,
            Ratio = settings.Ratio,
            RemifentanilCe = settings.RemifentanilCe,
            RemifentanilFloorCe = ControllerKinds.Learns(settings.Controller) ? settings.RemifentanilFloorCe : 0,
        };

        FastSystem propofol =
            FillDrug(plan.Propofol, settings, settings.Propofol, surface.C50Propofol, propofolKinetics);
        FastSystem remifentanil =
            FillDrug(plan.Remifentanil, settings, settings.Remifentanil, surface.C50Remifentanil, remifentanilKinetics);
        settings.Estimator.Fill(plan.Estimator, settings.AssumedDelaySeconds);
        settings.Pid.Fill(plan.Pid);
        if (ControllerKinds.IsMpc(settings.Controller))
        {
            Condensing.Fill(plan, settings, propofol, remifentanil);
        }

        return plan;
    }

    private static FastSystem FillDrug(
        DrugPlan plan, PlanSettings settings, DrugSettings drug, double c50, Kinetics kinetics)
    {
        if (!kinetics.IsPhysical)
        {
            throw new BadInputException(
                $"the Schnider and Minto models give a negative volume or clearance for a {settings.Patient}. "
                + "Use Eleveld's.");
        }

        var system = new FastSystem(kinetics, drug, settings.PeriodSeconds);
        plan.AmountPerMl = drug.AmountPerMl;
        plan.SyringeMl = drug.SyringeMl;
        plan.BoreMm = drug.BoreMm;
        plan.PumpAddress = drug.PumpAddress;
        plan.MaxRatePerSecond = drug.ReachableRatePerSecond;
        plan.CeilingCe = drug.CeilingCe ?? 0;
        plan.Price = drug.Price;
        plan.C50 = c50;
        plan.CentralLitres = kinetics.V1;
        plan.EliminationLitresPerSecond = kinetics.Cl1 / 60;
        plan.Ke0PerSecond = kinetics.Ke0 / 60;
        (plan.FastCompensation, plan.SlowCompensation) = (system.D[0], system.D[1]);
        var exact = new Discretisation(kinetics);
        plan.Transition = exact.Transition();
        plan.PeakRows = exact.PeakRows(settings.PeriodSeconds + DrugPlan.OverrunSeconds);
        return system;
    }
}
