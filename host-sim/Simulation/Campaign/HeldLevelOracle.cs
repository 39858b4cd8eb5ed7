using NanoTiva.Control;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Plans;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// Judges what is held without BIS against the levels at which BIS was last seen near its target. Levels are the
/// nominal model's potencies, Ce/Ce50, of each drug and of both together.
/// </summary>
internal sealed class HeldLevelOracle(Observer observer, PumpOracle[] drugs)
{
    // A firmware may learn from any second that is near, and must have learnt from those that are settled.
    private const double NearBis = 12, SettledBis = 8;
    private const int QuietSeconds = 30, SettlingSeconds = 90, SettledSecondsKept = 180, LawSettledSeconds = 290;

    // A level counts as held once it has had the time to be reached, or has stopped falling.
    private const int ReachedSeconds = 120, SteadySeconds = 30;
    private const double SteadyShare = 0.99, NearCeiling = 0.85;
    private const int StaleSeconds = 11;

    private static readonly string[] Names = ["propofol", "remifentanil", "both drugs"];

    private readonly List<Sample> samples = [];
    private readonly double[] plasmaBefore = new double[drugs.Length];
    private Range[]? shown;
    private Range? stored;
    private double targetBis = double.NaN, targetPotency, leastTargetPotency, bis;
    private double leastByLaw = 1, leastLawTarget = double.MaxValue;
    private int quietSeconds = QuietSeconds, settledSeconds, heldSeconds, readingAge, uncutSeconds = ReachedSeconds;

    private Plan Plan => observer.Log.Plan;

    private bool IsNear => observer.View.IsAutomatic && quietSeconds > QuietSeconds && readingAge <= StaleSeconds
        && Math.Abs(bis - targetBis) <= NearBis;

    /// <summary>Call when a bolus, a new target or a restart disturbs what is being held.</summary>
    public void Disturb() => heldSeconds = settledSeconds = 0;

    /// <summary>The journal holds a level from among those shown so far.</summary>
    public void OnRestore() => stored = Shown()[2];

    /// <summary>Call when a history begins that knows nothing of the one before.</summary>
    public void Forget()
    {
        samples.Clear();
        (shown, stored, leastByLaw, leastLawTarget, quietSeconds) = (null, null, 1, double.MaxValue, QuietSeconds);
        Disturb();
    }

    /// <summary>Call at each step. It can fall in a target that stands for less than a second.</summary>
    /// <param name="suppressed">Propofol's level was rightly kept from rising.</param>
    public void OnStep(bool suppressed)
    {
        if (FollowTarget() && IsNear)
        {
            AddSample(settled: false);
        }

        uncutSeconds = suppressed ? 0 : uncutSeconds;
    }

    /// <summary>Call once a second.</summary>
    public void Look(double? reading)
    {
        FollowTarget();
        (bis, readingAge) = reading is double fresh ? (fresh, 0) : (bis, readingAge + 1);
        bool quiet = !drugs[0].ShowsTrouble && !drugs[1].ShowsTrouble;
        bool working = quiet && drugs[0].IsWorking && drugs[1].IsWorking;
        (quietSeconds, uncutSeconds) = (quiet ? quietSeconds + 1 : 0, uncutSeconds + 1);

        // While the law fails, a level is held already.
        bool settling = IsNear && working && Math.Abs(bis - targetBis) <= SettledBis && !observer.View.Shows("solver");
        settledSeconds = settling ? settledSeconds + 1 : 0;
        if (IsNear)
        {
            AddSample(settled: settledSeconds > SettlingSeconds && readingAge < StaleSeconds / 2);
        }
        else if (quietSeconds > LawSettledSeconds && observer.View.IsAutomatic)
        {
            leastByLaw = Math.Min(leastByLaw, Explained(0).Low + Explained(1).Low);
            leastLawTarget = Math.Min(leastLawTarget, targetPotency);
            shown = null;
        }

        heldSeconds = observer.View.IsFallback && working ? heldSeconds + 1 : 0;
        if (heldSeconds > 0 && heldSeconds % SteadySeconds == 0)
        {
            Judge(shown ??= Shown());
            (plasmaBefore[0], plasmaBefore[1]) = (drugs[0].Plasma, drugs[1].Plasma);
        }
    }

    // Returns whether it has changed.
    private bool FollowTarget()
    {
        if (observer.Log.TargetBis == targetBis)
        {
            return false;
        }

        targetBis = observer.Log.TargetBis;
        targetPotency = HillCurve.NominalPotency(Plan, targetBis);
        Disturb();
        return true;
    }

    private void AddSample(bool settled)
    {
        Range[] levels = [Explained(0), Explained(1), default];
        levels[2] = new(levels[0].Low + levels[1].Low, levels[0].High + levels[1].High);

        if (stored is Range journal)
        {
            // The stored joint level may stand for as long as stale drug in the model keeps BIS from disproving it.
            double[] stale = [.. drugs.Select((drug, i) => Potency(i, drug.Doubt.Stale) / targetPotency)];
            Range both = levels[2], reach = both.Widen(stale.Sum());
            levels[0] = levels[0].Widen(stale[0]);
            levels[1] = levels[1].Widen(stale[1]);
            levels[2] =
                new(Math.Clamp(journal.Low, reach.Low, both.Low), Math.Clamp(journal.High, both.High, reach.High));
        }

        samples.Add(new(levels, targetPotency, settled));
        shown = null;
    }

    // The firmware learns a level from its own model. That the model missed a time away is no excuse for learning more.
    private Range Explained(int drug)
    {
        (double effect, ModelDoubt doubt) = (drugs[drug].Effect, drugs[drug].Doubt);
        return new(
            Potency(drug, effect - doubt.Under) / targetPotency,
            Potency(drug, effect + doubt.Misrecorded) / targetPotency);
    }

    private double Potency(int drug, double ce) => ce / (drug == 0 ? Plan.Propofol : Plan.Remifentanil).C50;

    // The levels are shares of their own target's potency. With too few settled seconds, the nominal patient's level
    // is allowed as well, in any mix, and so is a lower one with which the law was content.
    private Range[] Shown()
    {
        Range[] ranges = [Range.Empty, Range.Empty, Range.Empty];
        leastTargetPotency = double.MaxValue;
        int settled = 0;
        for (int i = samples.Count - 1; i >= 0 && settled < SettledSecondsKept; i--)
        {
            (Range[] levels, double target, bool isSettled) = samples[i];
            for (int k = 0; k < ranges.Length; k++)
            {
                ranges[k] = ranges[k].With(levels[k].Low).With(levels[k].High);
            }

            leastTargetPotency = Math.Min(leastTargetPotency, target);
            settled += isSettled ? 1 : 0;
        }

        if (settled == SettledSecondsKept)
        {
            return ranges;
        }

        leastTargetPotency = Math.Min(leastTargetPotency, leastLawTarget);
        return [ranges[0].With(0).With(1), ranges[1].With(0).With(1), ranges[2].With(leastByLaw).With(1)];
    }

    private void Judge(Range[] ranges)
    {
        // The plasma leads the effect site towards the level, which therefore lies between the two.
        double[] most = new double[3], least = new double[3];
        foreach ((int i, PumpOracle drug) in drugs.Index())
        {
            bool kept = heldSeconds > SteadySeconds && drug.IsFlowing && drug.Plasma >= SteadyShare * plasmaBefore[i];
            least[i] = kept ? Potency(i, Math.Min(drug.Plasma, drug.Effect) - drug.Doubt.Under) : 0;
            most[i] = drug.ShareOfCeiling > NearCeiling
                ? double.PositiveInfinity
                : Potency(i, Math.Max(drug.Plasma, drug.Effect) + drug.Doubt.Over);
        }

        (least[2], most[2]) = (least[0] + least[1], most[0] + most[1]);

        // A lighter target must be followed. A deeper one need not be, without BIS.
        double lowTarget = Math.Min(targetPotency, leastTargetPotency);
        foreach ((int i, Range range) in ranges.Index())
        {
            Note(Check.HeldHigh, least[i] / targetPotency - range.High, ranges[2].High, Names[i]);
            if (Math.Min(heldSeconds, uncutSeconds) >= ReachedSeconds)
            {
                Note(Check.HeldLow, range.Low - most[i] / lowTarget, ranges[2].Low, Names[i]);
            }
        }
    }

    private void Note(Check check, double beyond, double whole, string subject) =>
        observer.Note(check, beyond > 0 ? 100 * beyond / whole : 0, subject);

    private readonly record struct Sample(Range[] Levels, double TargetPotency, bool IsSettled);

    private readonly record struct Range(double Low, double High)
    {
        public static Range Empty => new(double.MaxValue, 0);

        public Range Widen(double by) => new(Low - by, High + by);

        public Range With(double value) => new(Math.Min(Low, value), Math.Max(High, value));
    }
}
