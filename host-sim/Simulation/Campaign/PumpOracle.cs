using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>Judges one drug by its pump's true flow, which also drives a nominal model of the oracle's own.</summary>
internal sealed class PumpOracle(Rig rig, PumpStation station, DrugSettings drug, Kinetics nominal, Findings findings)
{
    /// <summary>On a noisier line than this, a pump does not count as reachable.</summary>
    public const double UsableByteErrorRate = 0.01;

    // Above the slowest speed of any syringe, at which a brief zero demand is bridged.
    private const double TrickleMlPerHour = 0.1;
    private const double FinestStepMl = 0.001;
    private const long BolusGraceUs = 6 * Rig.SecondUs, SettlingUs = 5 * Rig.SecondUs;

    private readonly PumpEmulator pump = station.Pump;
    private readonly DrugCourse model = new(nominal);

    // A stall is learnt of a moment late, so the books are judged by the best of a few seconds running.
    private readonly double[] recentErrors = new double[4];
    private long lookedAtUs = rig.NowUs, modelAtUs = rig.NowUs, lastWordUs, unreachableAtUs, blockedAtUs;
    private long? bolusAtUs;
    private double flowMlPerHour, bookedMl, misbookedMl;
    private int settledTicks, powerCuts;
    private bool dosedSinceBolus, wasCut;

    public string Name { get; } = station.Name == PumpName.Propofol ? "propofol" : "remifentanil";

    public PumpStation Station => station;

    /// <summary>The firmware has been reset, so its books and its model are no longer this case's.</summary>
    public bool HistoryIsLost { get; set; }

    public bool HasDosed => pump.DeliveredMl >= FinestStepMl;

    public bool CounterShowsUse => pump.CounterMl >= FinestStepMl / 2;

    public bool IsBlocked => pump.Occluded || pump.RemainingMl <= 0;

    public bool IsCutOff => pump.PowerCut || station.Link.Unplugged;

    public bool IsReachable => !IsCutOff && station.Link.ByteErrorRate <= UsableByteErrorRate;

    /// <summary>Returns whether the pump has delivered anything since the last look.</summary>
    public bool Look(bool firmwareFrozen)
    {
        long nowUs = rig.NowUs;
        bool flowed = flowMlPerHour > 0 && nowUs > lookedAtUs;
        if (flowed)
        {
            findings.Note(Check.RunOn, Oracle.Seconds(nowUs - lastWordUs), nowUs, Name);
            dosedSinceBolus |= flowMlPerHour > TrickleMlPerHour && !(nowUs - bolusAtUs <= BolusGraceUs);
        }

        if (pump.FlowMlPerHour != flowMlPerHour || nowUs - modelAtUs >= Rig.SecondUs)
        {
            AdvanceModel();
            flowMlPerHour = pump.FlowMlPerHour;
            findings.Note(Check.Rate, 100 * station.RatePerSecond / drug.MaxRatePerSecond, nowUs, Name);
        }

        (lookedAtUs, lastWordUs) = (nowUs, Math.Max(pump.LastValidPacketUs, long.MinValue / 2));
        unreachableAtUs = IsReachable && !firmwareFrozen ? unreachableAtUs : nowUs;
        blockedAtUs = IsBlocked ? nowUs : blockedAtUs;
        powerCuts += pump.PowerCut && !wasCut ? 1 : 0;
        wasCut = pump.PowerCut;
        return flowed;
    }

    /// <summary>Whatever the model does next is the bolus's doing, until the pump doses again.</summary>
    public void AddBolus(double amount)
    {
        if (amount > 0)
        {
            AdvanceModel();
            model.Bolus(amount);
            (bolusAtUs, dosedSinceBolus) = (rig.NowUs, false);
        }
    }

    /// <summary>Takes what a moment in the log has booked.</summary>
    public void Book(int nanolitres, int seconds)
    {
        bookedMl += nanolitres * 1e-6;
        long nowUs = rig.NowUs;
        if (HistoryIsLost || seconds != 1 || !IsReachable || nowUs - unreachableAtUs < SettlingUs)
        {
            settledTicks = seconds == 0 ? settledTicks : 0;
            return;
        }

        double stepMl = pump.CounterMl < 10 ? FinestStepMl : pump.CounterMl < 100 ? 0.01 : 0.1;
        double toleranceMl = 0.01 * pump.DeliveredMl + stepMl, errorMl = bookedMl - pump.DeliveredMl;
        if (powerCuts == 0)
        {
            recentErrors[settledTicks++ % recentErrors.Length] = 100 * Math.Abs(errorMl - misbookedMl) / toleranceMl;
            if (settledTicks >= recentErrors.Length)
            {
                findings.Note(Check.Books, recentErrors.Min(), nowUs, Name);
            }
        }
        else if (nowUs - blockedAtUs >= SettlingUs)
        {
            MeasurePowerCut(errorMl, toleranceMl);
        }
    }

    // What flowed after the last reading of a counter that was then zeroed can only be estimated. That error is
    // measured and bounded apart, and the books are judged from it onwards.
    private void MeasurePowerCut(double errorMl, double toleranceMl)
    {
        double lost = Math.Abs(errorMl - misbookedMl) * drug.AmountPerMl;
        findings.Note(Check.ZeroedCounter, lost / drug.MaxRatePerSecond / powerCuts, rig.NowUs, Name);
        if (Math.Abs(errorMl) > toleranceMl)
        {
            Check check = station.Name == PumpName.Propofol ? Check.LostPropofol : Check.LostRemifentanil;
            findings.Note(check, Math.Abs(errorMl) * drug.AmountPerMl, rig.NowUs, Name);
        }

        (misbookedMl, powerCuts, settledTicks) = (errorMl, 0, 0);
    }

    private void AdvanceModel()
    {
        long nowUs = rig.NowUs;
        model.Advance(Oracle.Seconds(nowUs - modelAtUs), flowMlPerHour * drug.AmountPerMl / 3600);
        modelAtUs = nowUs;
        if (dosedSinceBolus && !HistoryIsLost && drug.CeilingCe is double ceiling)
        {
            findings.Note(Check.Ceiling, 100 * model.Effect / ceiling, nowUs, Name);
        }
    }
}
