using NanoTiva.Control;
using NanoTiva.Plans;

namespace NanoTiva.Lab;

/// <summary>
/// The firmware's solver for a plan's tracking QP, at states of your choosing. It takes the patient to be the nominal
/// one, with no flow back from the tissues. Each solve starts from the last one's active constraints.
/// </summary>
public sealed class TrackingSolver
{
    private const double MostConcentration = 1e4;

    private readonly Plan plan;
    private readonly DrugModel propofolModel, remifentanilModel;
    private readonly TrackingMpc mpc;

    /// <summary>Sets up the QP of a plan for any of the three MPCs.</summary>
    /// <exception cref="ArgumentException">The plan is for another kind of controller.</exception>
    public TrackingSolver(Plan plan)
    {
        this.plan = Arguments.OfMpc(plan);
        (propofolModel, remifentanilModel) = (new(plan.Propofol), new(plan.Remifentanil));
        mpc = new TrackingMpc(plan, propofolModel, remifentanilModel);

        // The firmware spreads a long solve over several periods. Here there is no deadline.
        mpc.Qp.WorkLimit = 100 * TrackingQp.DefaultWorkLimit;
        (Propofol, Remifentanil) = (new(plan.Propofol, plan.PeriodSeconds), new(plan.Remifentanil, plan.PeriodSeconds));
    }

    /// <summary>Propofol's model, weights and terminal set.</summary>
    public TrackingModel Propofol { get; }

    /// <summary>Remifentanil's model, weights and terminal set.</summary>
    public TrackingModel Remifentanil { get; }

    /// <summary>Solves the QP from a fast state, for the plan's target.</summary>
    /// <param name="propofol">Its concentrations in µg/mL.</param>
    /// <param name="remifentanil">Its concentrations in ng/mL.</param>
    /// <exception cref="ArgumentException">A concentration is not a number from 0 to 10,000.</exception>
    public TrackingSolution Solve((double Plasma, double Effect) propofol, (double Plasma, double Effect) remifentanil)
    {
        foreach (double level in (double[])[propofol.Plasma, propofol.Effect, remifentanil.Plasma, remifentanil.Effect])
        {
            Arguments.Within(level, 0, MostConcentration, "a concentration");
        }

        (propofolModel.Plasma, propofolModel.Effect) = propofol;
        (remifentanilModel.Plasma, remifentanilModel.Effect) = remifentanil;
        return new TrackingSolution(mpc.Step(plan.TargetBis), mpc.Qp, plan.Horizon);
    }
}
