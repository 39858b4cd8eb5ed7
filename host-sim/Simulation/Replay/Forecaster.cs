using NanoTiva.Control;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// Predicts each reading of a recording a minute before it, from what the estimator has learnt by then and the doses
/// that were given in that minute.
/// </summary>
internal sealed class Forecaster
{
    public const int AheadSeconds = 60;

    private readonly Recording recording;
    private readonly ResponseEstimator estimator;
    private readonly Forecast?[] predicted;
    private readonly double[] variances;
    private readonly ForecastInterval interval = new();

    // These run a minute ahead of the estimator's own. They follow from the doses alone, and see no reading.
    private readonly DrugModel propofol, remifentanil;
    private readonly EffectSites sites;
    private int modelledUntil;

    /// <param name="recording">A recording with doses.</param>
    /// <param name="plan">The plan whose drug models the estimator follows.</param>
    /// <param name="learner">The plan that the estimator was made from.</param>
    /// <param name="estimator">It starts at the recording's first dose.</param>
    /// <param name="predicted">Takes the forecast for each second.</param>
    public Forecaster(Recording recording, Plan plan, Plan learner, ResponseEstimator estimator, Forecast?[] predicted)
    {
        (this.recording, this.estimator, this.predicted) = (recording, estimator, predicted);
        (propofol, remifentanil, sites) = (new(plan.Propofol), new(plan.Remifentanil), new(learner));
        variances = new double[predicted.Length];
        modelledUntil = recording.DosingFrom ?? 0;
    }

    /// <summary>Call it for each second in turn, once the estimator has had that second's reading.</summary>
    public void ForecastFrom(int t)
    {
        int due = t + AheadSeconds;
        if (due >= predicted.Length)
        {
            return;
        }

        if (recording.Seconds[t] is { NewBis: double bis } now && predicted[t] is { } earlier)
        {
            interval.Score(bis - earlier.Bis, variances[t], now.ReadingSeconds);
        }

        for (; modelledUntil < due; modelledUntil++)
        {
            RecordedSecond second = recording.Seconds[modelledUntil];
            Give(propofol, second.Propofol);
            Give(remifentanil, second.Remifentanil);
            sites.Advance(propofol.Plasma, remifentanil.Effect);
        }

        variances[due] = estimator.Filter.VarianceAhead(AheadSeconds);
        predicted[due] = interval.Around(estimator.ExpectedBis(sites, AheadSeconds), variances[due]);
    }

    private static void Give(DrugModel model, RecordedDose dose)
    {
        model.AddBolus(dose.Bolus);
        model.Advance(dose.Pumped);
    }
}
