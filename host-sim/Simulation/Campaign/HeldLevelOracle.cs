using NanoTiva.Control;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Plans;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// Judges what is held without BIS against the levels at which BIS was last seen near its target. Levels are the
/// nominal model's potencies, Ce/Ce50, of each drug and of both together.
/// </summary>
internal sealed class HeldLevelOracle(Observer observer, PumpOracle[] drugs, VolumeOracle[] volumes)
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
    private double targetBis = double.NaN, targetPotency, leastTargetPotency, bis;
    private double leastByLaw = 1, leastLawTarget = double.MaxValue;
    private int quietSeconds = QuietSeconds, settledSeconds, heldSeconds, readingAge, uncutSeconds = SteadySeconds;

    private Plan Plan => observer.Log.Plan;

    private bool IsNear => observer.View.IsAutomatic && quietSeconds > QuietSeconds && readingAge <= StaleSeconds
        && Math.Abs(bis - targetBis) <= NearBis;

    /// <summary>Call when a bolus, a new target or a restart disturbs what is being held.</summary>
    public void Disturb() => heldSeconds = settledSeconds = 0;

    /// <summary>Call at each step. It can fall in a target that stands for less than a second.</summary>
    public void OnStep(RateLimit propofol, RateLimit remifentanil)
    {
        if (FollowTarget() && IsNear)
        {
            AddSample(settled: false);
        }

        bool cut = (propofol == RateLimit.Ceiling && drugs[0].HasLostVolume)
            || (remifentanil == RateLimit.Ceiling && drugs[1].HasLostVolume);
        uncutSeconds = cut ? 0 : uncutSeconds;
    }

    /// <summary>Call once a second.</summary>
    public void Look(double? reading)
    {
        FollowTarget();
        (bis, readingAge) = reading is double fresh ? (fresh, 0) : (bis, readingAge + 1);
        bool quiet = !drugs[0].ShowsTrouble && !drugs[1].ShowsTrouble;
        bool sound = quiet && drugs[0].IsSound && drugs[1].IsSound;
        (quietSeconds, uncutSeconds) = (quiet ? quietSeconds + 1 : 0, uncutSeconds + 1);

        // While the law fails, a level is held already.
        bool settling = IsNear && sound && Math.Abs(bis - targetBis) <= SettledBis && !observer.View.Shows("solver");
        settledSeconds = settling ? settledSeconds + 1 : 0;
        if (IsNear)
        {
            AddSample(settled: settledSeconds > SettlingSeconds && readingAge < StaleSeconds / 2);
        }
        else if (quietSeconds > LawSettledSeconds && observer.View.IsAutomatic)
        {
            double both = Potency(0, drugs[0].Effect) + Potency(1, drugs[1].Effect);
            leastByLaw = Math.Min(leastByLaw, both / targetPotency);
            leastLawTarget = Math.Min(leastLawTarget, targetPotency);
            shown = null;
        }

        heldSeconds = observer.View.IsFallback && sound && observer.History != History.Lost ? heldSeconds + 1 : 0;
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
        samples.Add(new(Potency(0, drugs[0].Effect), Potency(1, drugs[1].Effect), targetPotency, settled));
        shown = null;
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
            (double propofol, double remifentanil, double target, bool isSettled) = samples[i];
            ranges[0] = ranges[0].With(propofol / target);
            ranges[1] = ranges[1].With(remifentanil / target);
            ranges[2] = ranges[2].With((propofol + remifentanil) / target);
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
            least[i] = kept ? Potency(i, Math.Min(drug.Plasma, drug.Effect)) : 0;
            most[i] = drug.ShareOfCeiling > NearCeiling
                ? double.PositiveInfinity
                : Potency(i, Math.Max(drug.Plasma, drug.Effect));
        }

        (least[2], most[2]) = (least[0] + least[1], most[0] + most[1]);

        // A lighter target must be followed. A deeper one need not be, without BIS.
        double lowTarget = Math.Min(targetPotency, leastTargetPotency);
        foreach ((int i, Range range) in ranges.Index())
        {
            Note(Check.HeldHigh, least[i] / targetPotency - range.High, ranges[2].High, Names[i]);
            if (heldSeconds >= ReachedSeconds)
            {
                Note(Check.HeldLow, range.Low - most[i] / lowTarget, ranges[2].Low, Names[i]);
            }
        }
    }

    private void Note(Check check, double beyond, double whole, string subject)
    {
        double percent = beyond > 0 ? 100 * beyond / whole : 0;

        // A zeroed counter leaves the model wrong by what was misbooked, and a ceiling must allow for the rest.
        bool explained = percent - 100 * volumes.Max(volume => volume.MisbookedShare) <= check.Limit
            || (check == Check.HeldLow && uncutSeconds < SteadySeconds);
        Check kind = !(percent > check.Limit) ? check
            : observer.History == History.Restored ? Check.HeldAfterRestart
            : explained ? Check.HeldAfterPowerCut
            : check;
        observer.Note(kind, percent, subject);
    }

    private readonly record struct Sample(double Propofol, double Remifentanil, double TargetPotency, bool IsSettled);

    private readonly record struct Range(double Low, double High)
    {
        public static Range Empty => new(double.MaxValue, 0);

        public Range With(double value) => new(Math.Min(Low, value), Math.Max(High, value));
    }
}
