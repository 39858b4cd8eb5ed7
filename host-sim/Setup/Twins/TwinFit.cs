using MathNet.Numerics;

namespace NanoTiva.Host.Setup;

/// <summary>
/// Fits each <see cref="TwinParameter"/> to a case by least squares. A residual is much like the one before it, so it
/// is whitened first: taken as independent, hundreds of readings would leave the priors no weight.
/// </summary>
internal sealed class TwinFit
{
    private const int StepSeconds = 10;
    private const double KeptEachStep = 0.8, FreshSd = 3.5;

    // Whitening hides a slow misfit, which in induction is the very thing to fit. So there it also counts as it is.
    private const int InductionSeconds = 480;
    private const double InductionSd = 6;

    // The sum of squares has several minima. These start at the priors, at a slow onset, and at a steep curve.
    private static readonly Dictionary<string, double>[] Starts =
    [
        [],
        new() { ["propofol_v1"] = -2, ["propofol_ke0"] = -1 },
        new() { ["propofol_ke0"] = 1, ["gamma"] = 1.5, ["floor"] = 1.5 },
    ];

    private readonly RecordedCase recorded;
    private readonly Subject typical;
    private readonly double[] remifentanilCe;
    private readonly Dictionary<Kinetics, double[]> propofolCe = [];

    // The seconds of the readings that are fitted, and the whitening of each against the one before.
    private readonly List<(int Second, double Kept, double Sd)> points = [];

    private TwinFit(string id, RecordedCase recorded)
    {
        this.recorded = recorded;
        typical = new PatientSpec(id, recorded.Patient)
        {
            PropofolModel = recorded.HasRemifentanil ? PropofolModel.Eleveld : PropofolModel.EleveldNoOpioid,
        }.ToSubject(null, noiseSeed: 0);
        typical = typical with { Response = typical.Response with { E0 = recorded.AwakeBis } };
        remifentanilCe = EffectSite(typical.Remifentanil, second => second.Remifentanil);

        double last = double.NegativeInfinity;
        foreach ((int time, RecordedSecond second) in recorded.Seconds.Index())
        {
            if (second.NewBis is not null && time - last >= StepSeconds)
            {
                double kept = Math.Pow(KeptEachStep, (time - last) / StepSeconds);
                points.Add((time, kept, FreshSd * Math.Sqrt((1 - kept * kept) / (1 - KeptEachStep * KeptEachStep))));
                last = time;
            }
        }
    }

    public static Twin Of(string id, RecordedCase recorded) => new TwinFit(id, recorded).Fit();

    private Twin Fit()
    {
        double[] least = [.. TwinParameter.All.Select(parameter => parameter.LeastScore(typical))];
        double[] most = [.. TwinParameter.All.Select(parameter => parameter.MostScore(typical))];
        double[] scores = Starts
            .Select(start => TwinParameter.All.Select(parameter => start.GetValueOrDefault(parameter.Name)).ToArray())
            .Select(start => LeastSquares.Minimise(Residuals, start, least, most, step: 0.001, iterations: 40))
            .MinBy(found => Residuals(found).Sum(residual => residual * residual))!;

        // What is left is worked out from the rounded numbers, so that the twin as written gives the recording back.
        Subject fitted = TrueParameter.All.Aggregate(
            TwinParameter.Apply(typical, scores),
            (subject, parameter) => parameter.Set(subject, Rounded(parameter.Of(subject))));
        Func<int, double> bisAt = Response(fitted, fitted.DelaySeconds!.Value);
        return new Twin(fitted, recorded, bisAt)
        {
            AtLimit =
            [
                .. TwinParameter.All.Where((_, i) => Math.Min(scores[i] - least[i], most[i] - scores[i]) < 0.02)
                    .Select(parameter => parameter.Name),
            ],
        };
    }

    private static double Rounded(double value) => Math.Round(value, Math.Max(0, 3 - value.Magnitude()));

    private double[] Residuals(double[] scores)
    {
        Func<int, double> bisAt =
            Response(TwinParameter.Apply(typical, scores), TwinParameter.Delay.ValueAt(typical, scores[^1]));
        List<double> residuals = [.. scores];
        double before = 0;
        foreach ((int second, double kept, double sd) in points)
        {
            double residual = recorded.Seconds[second].Bis!.Value - bisAt(second);
            residuals.Add((residual - kept * before) / sd);
            if (second < recorded.PropofolFromSeconds + InductionSeconds)
            {
                residuals.Add(residual / InductionSd);
            }

            before = residual;
        }

        return [.. residuals];
    }

    // The delay need not be whole, so that the sum of squares has a slope in it.
    private Func<int, double> Response(Subject subject, double delaySeconds)
    {
        if (!propofolCe.TryGetValue(subject.Propofol, out double[]? propofol))
        {
            // Only the latest are asked for again, by the slopes in the response and the delay.
            if (propofolCe.Count > TwinParameter.All.Count)
            {
                propofolCe.Clear();
            }

            propofol = propofolCe[subject.Propofol] = EffectSite(subject.Propofol, second => second.Propofol);
        }

        return second =>
        {
            double time = Math.Max(0, second - delaySeconds);
            double At(double[] ce) => double.Lerp(ce[(int)time], ce[(int)time + 1], time - (int)time);
            return subject.Response.Bis(At(propofol), At(remifentanilCe));
        };
    }

    private double[] EffectSite(Kinetics kinetics, Func<RecordedSecond, RecordedDose> doseIn)
    {
        var course = new DrugCourse(kinetics);
        double[] ce = new double[recorded.Seconds.Length + 1];
        for (int time = 0; time < recorded.Seconds.Length; time++)
        {
            RecordedDose dose = doseIn(recorded.Seconds[time]);
            course.Bolus(dose.Bolus);
            course.Advance(1, dose.Pumped);
            ce[time + 1] = Math.Max(0, course.Effect);
        }

        return ce;
    }
}
