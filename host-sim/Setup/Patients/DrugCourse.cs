using MathNet.Numerics.LinearAlgebra;

namespace NanoTiva.Host.Setup;

/// <summary>
/// One drug's concentrations, integrated exactly. Plasma is a sum of three decaying modes,
/// dc_i/dt = −λ_i·c_i + r_i·u. The effect site stays out of the modal basis, which would not exist if ke0 met a λ.
/// </summary>
internal sealed class DrugCourse
{
    private const int Modes = 3;

    private readonly double[] decayPerSecond = new double[Modes];
    private readonly double[] residuePerLitre = new double[Modes];
    private readonly double[] level = new double[Modes];
    private readonly double ke0PerSecond;
    private readonly Step wholeSecond = new();
    private readonly Step lastOther = new();

    public DrugCourse(Kinetics kinetics)
    {
        // Scaling by √V makes the three compartments' matrix symmetric, so its modes are real and orthogonal.
        double[] root = [Math.Sqrt(kinetics.V1), Math.Sqrt(kinetics.V2), Math.Sqrt(kinetics.V3)];
        Matrix<double> a = kinetics.StateMatrix();
        var modes = Matrix<double>.Build.Dense(Modes, Modes, (i, j) => a[i, j] * root[i] / root[j])
            .Evd(Symmetricity.Symmetric);
        for (int i = 0; i < Modes; i++)
        {
            decayPerSecond[i] = -modes.EigenValues[i].Real;
            residuePerLitre[i] = modes.EigenVectors[0, i] * modes.EigenVectors[0, i] / kinetics.V1;
        }

        ke0PerSecond = kinetics.Ke0 / 60;
        Prepare(wholeSecond, 1);
        Prepare(lastOther, 0);
    }

    public double Plasma => level[0] + level[1] + level[2];

    public double Effect { get; private set; }

    /// <summary>The modes and the effect site. The model is linear, so states can be added and subtracted.</summary>
    public double[] State
    {
        get => [.. level, Effect];
        set
        {
            value.AsSpan(..Modes).CopyTo(level);
            Effect = value[Modes];
        }
    }

    public void Bolus(double amount)
    {
        for (int i = 0; i < Modes; i++)
        {
            level[i] += residuePerLitre[i] * amount;
        }
    }

    public void Advance(double seconds, double ratePerSecond)
    {
        Step step = seconds == 1 ? wholeSecond : lastOther;
        if (step.Seconds != seconds)
        {
            Prepare(step, seconds);
        }

        double effect = step.EffectKept * Effect + step.EffectFromRate * ratePerSecond;
        for (int i = 0; i < Modes; i++)
        {
            effect += step.EffectFromMode[i] * level[i];
            level[i] = step.ModeKept[i] * level[i] + step.ModeFromRate[i] * ratePerSecond;
        }

        Effect = effect;
    }

    // (1 − e^−x)/x, by way of tanh because the plain form cancels for small x.
    private static double MeanDecay(double x)
    {
        double t = Math.Tanh(x / 2);
        return x == 0 ? 1 : 2 * t / ((1 + t) * x);
    }

    private void Prepare(Step step, double seconds)
    {
        double k = ke0PerSecond * seconds;
        step.Seconds = seconds;
        step.EffectKept = Math.Exp(-k);
        step.EffectFromRate = 0;
        for (int i = 0; i < Modes; i++)
        {
            double l = decayPerSecond[i] * seconds;
            step.ModeKept[i] = Math.Exp(-l);
            step.ModeFromRate[i] = residuePerLitre[i] * seconds * MeanDecay(l);

            // k·(e^−l − e^−k)/(k − l), in a form that holds at k = l.
            step.EffectFromMode[i] = k * Math.Exp(-Math.Min(k, l)) * MeanDecay(Math.Abs(k - l));
            step.EffectFromRate += residuePerLitre[i] / decayPerSecond[i] * (k * MeanDecay(k) - step.EffectFromMode[i]);
        }
    }

    private sealed class Step
    {
        public double Seconds { get; set; }

        public double[] ModeKept { get; } = new double[Modes];

        public double[] ModeFromRate { get; } = new double[Modes];

        public double[] EffectFromMode { get; } = new double[Modes];

        public double EffectKept { get; set; }

        public double EffectFromRate { get; set; }
    }
}
