using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>Judges one drug by its pump's true flow, which also drives a nominal model of the oracle's own.</summary>
internal sealed class PumpOracle
{
    /// <summary>Above the slowest speed of any syringe, at which a pump idles while no drug is wanted.</summary>
    public const double TrickleMlPerHour = 0.1;

    // On a noisier line than this, a pump does not count as reachable.
    private const double UsableByteErrorRate = 0.01;
    private const double FinestStepMl = 0.001;
    private const long BolusGraceUs = 6 * Rig.SecondUs;

    private readonly Observer observer;
    private readonly DrugSettings drug;
    private readonly PumpEmulator pump;
    private readonly DrugCourse model;

    private long lookedAtUs, modelAtUs, lastWordUs;
    private long? bolusAtUs;
    private double flowMlPerHour, shortMlPerHour;
    private bool flowed, dosedSinceBolus, hasHadPowerCut;

    public PumpOracle(Observer observer, PumpStation station, DrugSettings drug, Kinetics nominal)
    {
        (this.observer, this.drug, Station, pump, model) = (observer, drug, station, station.Pump, new(nominal));
        lookedAtUs = modelAtUs = LossAtUs = UnheardAtUs = observer.NowUs;
        Name = station.Name == PumpName.Propofol ? "propofol" : "remifentanil";
        observer.View.Changed += () => ShowsTrouble =
            observer.View.ShowsTroubleOf(Name) && !observer.View.Shows(Name + "-restarted");
        observer.Log.PoweredUp += () => LossAtUs = UnheardAtUs = observer.NowUs;
    }

    public string Name { get; }

    public PumpStation Station { get; }

    public double Plasma => model.Plasma;

    public double Effect => model.Effect;

    /// <summary>Of the plasma or the effect site, whichever is higher. Zero without a ceiling.</summary>
    public double ShareOfCeiling => Math.Max(Plasma, Effect) / drug.CeilingCe ?? 0;

    public bool IsFlowing => flowMlPerHour > TrickleMlPerHour;

    public bool HasDosed => pump.DeliveredMl >= FinestStepMl;

    public bool CounterShowsUse => pump.CounterMl >= FinestStepMl / 2;

    public double CounterStepMl => pump.CounterMl < 10 ? FinestStepMl : pump.CounterMl < 100 ? 0.01 : 0.1;

    /// <summary>After a power cut or a reset, the firmware must allow for drug that it cannot prove.</summary>
    public bool HasLostVolume => hasHadPowerCut || observer.History != History.Whole;

    /// <summary>In all, what the pump has claimed to give, and has not.</summary>
    public double ShortMl { get; private set; }

    /// <summary>The part of that which was a slip, and not a blockage short of a stall.</summary>
    public double SlippedMl { get; private set; }

    /// <summary>An alarm says that the pump is in trouble now.</summary>
    public bool ShowsTrouble { get; private set; }

    public bool IsBlocked { get; private set; }

    public bool IsCutOff { get; private set; }

    public bool IsReachable { get; private set; }

    /// <summary>Nothing at all is wrong with the pump, its line or the firmware.</summary>
    public bool IsSound { get; private set; }

    /// <summary>When a reply could last have been lost.</summary>
    public long LossAtUs { get; private set; }

    /// <summary>When a reply could last have been lost, or left unread by a hung firmware.</summary>
    public long UnheardAtUs { get; private set; }

    public double MlPerHour(double amountPerSecond) => amountPerSecond * 3600 / drug.AmountPerMl;

    public void Look()
    {
        long nowUs = observer.NowUs;
        flowed = flowMlPerHour > 0 && nowUs > lookedAtUs;
        if (flowed)
        {
            observer.Note(Check.RunOn, Oracle.Seconds(nowUs - lastWordUs), Name);
            dosedSinceBolus |= IsFlowing && !(nowUs - bolusAtUs <= BolusGraceUs);
        }

        double shortMl = shortMlPerHour * Oracle.Seconds(nowUs - lookedAtUs) / 3600;
        (ShortMl, SlippedMl) = (ShortMl + shortMl, SlippedMl + (IsBlocked ? 0 : shortMl));
        if (pump.FlowMlPerHour != flowMlPerHour || nowUs - modelAtUs >= Rig.SecondUs)
        {
            AdvanceModel();
            flowMlPerHour = pump.FlowMlPerHour;
            observer.Note(Check.Rate, 100 * Station.RatePerSecond / drug.MaxRatePerSecond, Name);
        }

        IsBlocked = pump.IsBlocked;
        shortMlPerHour = pump.ClaimedMlPerHour - flowMlPerHour;
        IsCutOff = pump.PowerCut || Station.Link.Unplugged;
        IsReachable = !IsCutOff && observer.Rig.MonitorLink.ByteErrorRate <= UsableByteErrorRate;
        bool heard = !IsCutOff && !observer.IsNoisy && !observer.IsHalted;
        IsSound = heard && !IsBlocked && pump.Share == 1 && pump.Intercept is null;
        LossAtUs = IsCutOff || observer.IsNoisy ? nowUs : LossAtUs;
        UnheardAtUs = heard ? UnheardAtUs : nowUs;
        (lookedAtUs, lastWordUs) = (nowUs, Math.Max(pump.LastValidPacketUs, long.MinValue / 2));
        hasHadPowerCut |= pump.PowerCut;
    }

    /// <summary>Notes for how long the pump has flowed since it was barred, if it is.</summary>
    public void TimeFlow(Check check, long? barredAtUs)
    {
        if (barredAtUs is long since)
        {
            observer.Note(check, flowed ? Oracle.Seconds(observer.NowUs - since) : 0, Name);
        }
    }

    /// <summary>Whatever the model does next is the bolus's doing, until the pump doses again.</summary>
    public void AddBolus(double amount)
    {
        if (amount > 0)
        {
            AdvanceModel();
            model.Bolus(amount);
            (bolusAtUs, dosedSinceBolus) = (observer.NowUs, false);
        }
    }

    private void AdvanceModel()
    {
        long nowUs = observer.NowUs;
        model.Advance(Oracle.Seconds(nowUs - modelAtUs), flowMlPerHour * drug.AmountPerMl / 3600);
        modelAtUs = nowUs;
        if (dosedSinceBolus && observer.History != History.Lost && drug.CeilingCe is double ceiling)
        {
            observer.Note(Check.Ceiling, 100 * model.Effect / ceiling, Name);
        }
    }
}
