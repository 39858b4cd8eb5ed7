using MathNet.Numerics.LinearAlgebra;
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
        Plan BuildFor(PlanSettings these) => Build(these, propofol, remifentanil);
        Plan plan = BuildFor(settings);
        if (settings.Controller == ControllerKind.Paper && PaperRefusal.Cause(plan, settings, BuildFor) is { } cause)
        {
            throw new BadInputException(cause);
        }

        if (ControllerKinds.Learns(settings.Controller))
        {
            MakeFeasible(plan, plan.Propofol, "propofol", settings, settings.Propofol, propofol);
            MakeFeasible(plan, plan.Remifentanil, "remifentanil", settings, settings.Remifentanil, remifentanil);
        }

        return plan;
    }

    // A law that learns keeps the state between no drug and the highest level that the pump can hold, and its QP must
    // have a solution throughout. A brisk LQR law wants the plasma to fall faster than a frail patient clears it. Its
    // terminal set is then too narrow to reach from every state, and a gentler law widens it.
    private static void MakeFeasible(
        Plan whole, DrugPlan plan, string name, PlanSettings settings, DrugSettings drug, Kinetics kinetics)
    {
        double highest = plan.SteadyGain * plan.Tracking.MaxSteadyInput;
        for (int i = 0; !new FeasibleStates(whole, plan, plan == whole.Propofol).ContainsSquare(highest); i++)
        {
            drug = i < MostDoublings ? drug with { RateWeight = 2 * drug.RateWeight } : throw new BadInputException(
                $"the terminal set of {name} cannot be reached from every state in {settings.Horizon} steps. "
                + "Lengthen the horizon, or raise r against q.");
            FillQp(plan, name, settings, drug, new FastSystem(kinetics, drug, settings.PeriodSeconds));
        }
    }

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
            PreferenceWeight = settings.PreferenceWeightInForce,
            Estimator = settings.Estimator.Copy(),
        };

        FastSystem propofol =
            FillDrug(plan.Propofol, settings, settings.Propofol, surface.C50Propofol, propofolKinetics);
        FastSystem remifentanil =
            FillDrug(plan.Remifentanil, settings, settings.Remifentanil, surface.C50Remifentanil, remifentanilKinetics);
        (plan.Estimator.DelaySeconds, plan.Estimator.Risk) = (settings.AssumedDelaySeconds, settings.Risk);
        settings.CustomPreference.Fill(plan.CustomCost);
        settings.Pid.Fill(plan.Pid);
        if (ControllerKinds.IsMpc(settings.Controller))
        {
            FillQp(plan.Propofol, "propofol", settings, settings.Propofol, propofol);
            FillQp(plan.Remifentanil, "remifentanil", settings, settings.Remifentanil, remifentanil);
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

    private static void FillQp(DrugPlan plan, string name, PlanSettings settings, DrugSettings drug, FastSystem system)
    {
        var inputs = InputSet.Of(drug, paper: settings.Controller == ControllerKind.Paper);
        if (system.A[0, 0] <= 0 || system.A[1, 1] <= 0)
        {
            throw new BadInputException(
                $"the period is too long for this patient's {name} kinetics under Euler's method. Shorten it.");
        }

        if (inputs.MaxSteady <= inputs.MinSteady)
        {
            throw new BadInputException(
                $"the greatest rate of {name} leaves the controller no range to work in. Raise it.");
        }

        TrackingPlan qp = plan.Tracking;
        Vector<double> pull = system.M * system.P;
        (qp.PlasmaGain, qp.EffectGain, qp.MoveWeight) = (system.K[0], system.K[1], system.MoveWeight);
        (qp.PlasmaPull, qp.EffectPull) = (pull[0], pull[1]);
        (qp.MinInput, qp.MaxInput) = (inputs.Min, inputs.Max);
        (qp.MinSteadyInput, qp.MaxSteadyInput) = (inputs.MinSteady, inputs.MaxSteady);
        try
        {
            TerminalSet.Fill(plan, settings.PeriodSeconds);
        }
        catch (PlanException)
        {
            throw new BadInputException(
                $"the LQR law for {name} settles so slowly that its terminal set has over {TerminalSet.MostFacets} "
                + "facets. Lengthen the period, or lower r against q.");
        }
    }
}
