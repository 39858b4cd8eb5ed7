using NanoTiva.Control;
using NanoTiva.Firmware;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;
using NanoTiva.Lab;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Host.Simulation;

/// <summary>One drug at one step of a prediction: the planned rate from then on, and the effect site then.</summary>
internal readonly record struct PredictedDrug(double Rate, double Effect);

/// <summary>What the MPC, at one time, expected of a later one.</summary>
internal readonly record struct Prediction(
    int TimeSeconds, int AheadSeconds, double Bis, PredictedDrug Propofol, PredictedDrug Remifentanil);

/// <summary>
/// Follows a bench, and after each optimal step runs copies of the controller's models through the horizon under the
/// planned moves. It changes nothing in the firmware.
/// </summary>
internal sealed class PredictionRecorder
{
    private readonly VirtualBench bench;
    private readonly List<Prediction> all = [];
    private (ActiveCase? Case, int Decisions) seen;

    public PredictionRecorder(VirtualBench bench)
    {
        this.bench = bench;
        bench.Moved += Record;
    }

    /// <summary>By time, and then from 0 to N periods ahead.</summary>
    public IReadOnlyList<Prediction> All => all;

    private static DrugModel Copy(DrugModel model)
    {
        var copy = new DrugModel(model.Plan);
        StateList.Copy(model.Serialize, copy.Serialize);
        return copy;
    }

    private static IEnumerable<Prediction> Predict(Controller controller, TrackingMpc mpc, int now)
    {
        Plan plan = controller.Plan;
        (DrugModel propofol, DrugModel remifentanil) = (Copy(controller.Propofol), Copy(controller.Remifentanil));
        ResponseEstimator? estimator = (mpc as LearningMpc)?.Estimator;
        EffectSites? sites = null;
        if (estimator is not null)
        {
            sites = new EffectSites(plan);
            StateList.Copy(estimator.Sites.Serialize, sites.Serialize);
        }

        // The paper's law cancels the flow back from the tissues outside its QP.
        PredictedDrug Planned(DrugModel model, double move) => new(
            Math.Clamp(move + (estimator is null ? model.Compensation : 0), 0, model.Plan.MaxRatePerSecond),
            model.Effect);

        var nominal = ResponseSurface.NominalOf(plan);
        for (int step = 0; step <= plan.Horizon; step++)
        {
            int ahead = step * plan.PeriodSeconds;
            double bis = estimator is null
                ? nominal.Bis(propofol.Effect, remifentanil.Effect)
                : estimator.ExpectedBis(sites!, ahead);
            var row = new Prediction(
                now,
                ahead,
                bis,
                Planned(propofol, mpc.Qp.Propofol.Values[step]),
                Planned(remifentanil, plan.IsPropofolAlone ? 0 : mpc.Qp.Remifentanil.Values[step]));
            yield return row;
            for (int second = 0; second < plan.PeriodSeconds; second++)
            {
                propofol.Advance(row.Propofol.Rate);
                remifentanil.Advance(row.Remifentanil.Rate);
                sites?.Advance(propofol.Plasma, remifentanil.Effect);
            }
        }
    }

    private void Record()
    {
        ActiveCase active = bench.Firmware.Case;
        int now = (int)(bench.Rig.NowUs / Rig.SecondUs);
        if (seen != (active, active.Decisions)
            && now <= bench.Rig.DurationSeconds
            && active.Supervisor is { Stepped: true, Decision.Mode: Mode.Automatic, Dosing: var dosing }
            && dosing is { Status: QpStatus.Optimal, Controller.Law: TrackingMpc mpc })
        {
            // A command can cause a second step within a second, and it is the later one that counts.
            int kept = all.FindLastIndex(row => row.TimeSeconds < now) + 1;
            all.RemoveRange(kept, all.Count - kept);
            all.AddRange(Predict(dosing.Controller, mpc, now));
        }

        seen = (active, active.Decisions);
    }
}
