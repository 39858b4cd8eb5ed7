using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Host.Simulation;

/// <summary>Judges one drug by its pump's true flow, which also drives a nominal model of the oracle's own.</summary>
internal sealed class PumpOracle
{
    /// <summary>Above the slowest speed of any syringe, at which a pump idles while no drug is wanted.</summary>
    public const double TrickleMlPerHour = 0.1;

    // On a noisier line than this, a pump does not count as reachable.
    private const double UsableByteErrorRate = 0.01;
    private const double FinestStepMl = 0.001;

    // A pump that is out of reach runs on this long. After manual mode, a second passes before it is sent a stop.
    private const long BolusGraceUs = DrugPlan.OverrunSeconds * Rig.SecondUs;
    private const long ManualGraceUs = BolusGraceUs + Rig.SecondUs;

    // In µg/mL or ng/mL. Below this, a second of flow is a large share of the level.
    private const double LeastLevel = 0.5;

    // The firmware's model moves in whole seconds, and a restart can cost it one more.
    private const double TimingSeconds = 2;

    // The firmware takes a line to be clear once it has taken 0.1 mL, and a counter's step can hide as much again.
    private const double ProofMl = 0.2;

    private readonly Observer observer;
    private readonly PumpEmulator pump;
    private DrugCourse model;

    private long lookedAtUs, modelAtUs, lastWordUs, graceUntilUs = long.MinValue;
    private double flowMlPerHour, shortMlPerHour, troubleAtMl;
    private bool flowed, controllerHasDosed;

    public PumpOracle(Observer observer, PumpStation station, DrugSettings drug, Kinetics nominal)
    {
        (this.observer, Settings, Station, pump, Nominal) = (observer, drug, station, station.Pump, nominal);
        (model, Doubt) = (new(nominal), new(nominal));
        lookedAtUs = modelAtUs = LossAtUs = UnheardAtUs = observer.NowUs;
        Name = station.Name == PumpName.Propofol ? "propofol" : "remifentanil";
        string[] troubles = Alarms("silent", "fault", "stalled", "empty", "paused");
        observer.View.Changed += () => ShowsTrouble = troubles.Any(observer.View.Shows);
        observer.Log.PoweredUp += () => LossAtUs = UnheardAtUs = observer.NowUs;
        observer.BegunAfresh += () => (model, Doubt, modelAtUs) = (new(nominal), new(nominal), observer.NowUs);
    }

    public DrugSettings Settings { get; }

    public Kinetics Nominal { get; }

    public ModelDoubt Doubt { get; private set; }

    /// <summary>The nominal levels of all the drug in the present history, brought up to now.</summary>
    public DrugCourse Model
    {
        get
        {
            AdvanceModel();
            return model;
        }
    }

    public string Name { get; }

    public PumpStation Station { get; }

    public double Plasma => model.Plasma;

    public double Effect => model.Effect;

    /// <summary>The highest level that the firmware can have to reckon with. Zero without a ceiling.</summary>
    public double ShareOfCeiling => (Math.Max(Plasma, Effect) + Doubt.Over + Doubt.Excess) / Settings.CeilingCe ?? 0;

    public bool IsFlowing => flowMlPerHour > TrickleMlPerHour;

    public bool HasDosed => pump.DeliveredMl >= FinestStepMl;

    public bool CounterShowsUse => pump.CounterMl >= FinestStepMl / 2;

    public double CounterStepMl => pump.CounterMl < 10 ? FinestStepMl : pump.CounterMl < 100 ? 0.01 : 0.1;

    /// <summary>In all, what the pump has claimed to give, and has not.</summary>
    public double ShortMl { get; private set; }

    /// <summary>The part of that which was a slip, and not a blockage short of a stall.</summary>
    public double SlippedMl { get; private set; }

    /// <summary>An alarm says that the pump is in trouble now.</summary>
    public bool ShowsTrouble { get; private set; }

    /// <summary>A stall or a slip is still shown, and too little has flowed since to prove that it is over.</summary>
    /// <remarks>In manual mode the pump may have had no rate yet with which to prove it.</remarks>
    public bool AwaitsProof =>
        ShowsTrouble && (flowMlPerHour > 0 || observer.View.IsManual) && pump.DeliveredMl - troubleAtMl < ProofMl;

    public bool IsBlocked { get; private set; }

    public bool IsCutOff { get; private set; }

    public bool IsReachable { get; private set; }

    /// <summary>Nothing at all is wrong with the pump, its line or the firmware.</summary>
    public bool IsWorking { get; private set; }

    /// <summary>When a reply could last have been lost.</summary>
    public long LossAtUs { get; private set; }

    /// <summary>When a reply could last have been lost, or left unread by a hung firmware.</summary>
    public long UnheardAtUs { get; private set; }

    public double MlPerHour(double amountPerSecond) => amountPerSecond * 3600 / Settings.AmountPerMl;

    /// <summary>The names of this pump's alarms for these faults.</summary>
    public string[] Alarms(params string[] faults) => [.. faults.Select(fault => $"{Name}-{fault}")];

    /// <summary>Judges the effect site that the firmware has logged at a step.</summary>
    public void JudgeModel(double loggedEffect)
    {
        double effect = Model.Effect;
        double beyond = Math.Max(effect - Doubt.Under - loggedEffect, loggedEffect - effect - Doubt.Over);
        beyond -= TimingSeconds * Nominal.Ke0 / 60 * (Math.Abs(Plasma - effect) + Doubt.Over + Doubt.Under);
        observer.Note(Check.Model, 100 * Math.Max(0, beyond) / Math.Max(effect, LeastLevel), Name);
    }

    public void Look()
    {
        long nowUs = observer.NowUs;
        flowed = flowMlPerHour > 0 && nowUs > lookedAtUs;
        if (flowed)
        {
            observer.Note(Check.RunOn, Oracle.Seconds(nowUs - lastWordUs), Name);
            controllerHasDosed |= IsFlowing && nowUs > graceUntilUs;
        }

        if (observer.View.IsManual)
        {
            (graceUntilUs, controllerHasDosed) = (nowUs + ManualGraceUs, false);
        }

        double shortMl = shortMlPerHour * Oracle.Seconds(nowUs - lookedAtUs) / 3600;
        (ShortMl, SlippedMl) = (ShortMl + shortMl, SlippedMl + (IsBlocked ? 0 : shortMl));
        if (pump.FlowMlPerHour != flowMlPerHour || nowUs - modelAtUs >= Rig.SecondUs)
        {
            AdvanceModel();
            flowMlPerHour = pump.FlowMlPerHour;
            observer.Note(Check.Rate, 100 * Station.RatePerSecond / Settings.MaxRatePerSecond, Name);
        }

        IsBlocked = pump.IsBlocked;
        shortMlPerHour = pump.ClaimedMlPerHour - flowMlPerHour;
        IsCutOff = pump.PowerCut || Station.Link.Unplugged;
        IsReachable = !IsCutOff && observer.Rig.MonitorLink.ByteErrorRate <= UsableByteErrorRate;
        bool heard = !IsCutOff && !observer.IsNoisy && !observer.IsHalted;
        IsWorking = heard && !IsBlocked && pump.Share == 1 && pump.Intercept is null;
        troubleAtMl = IsWorking && !pump.Line.IsBlocked ? troubleAtMl : pump.DeliveredMl;
        LossAtUs = IsCutOff || observer.IsNoisy ? nowUs : LossAtUs;
        UnheardAtUs = heard ? UnheardAtUs : nowUs;
        (lookedAtUs, lastWordUs) = (nowUs, Math.Max(pump.LastValidPacketUs, long.MinValue / 2));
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
            (graceUntilUs, controllerHasDosed) = (Math.Max(graceUntilUs, observer.NowUs + BolusGraceUs), false);
        }
    }

    private void AdvanceModel()
    {
        long nowUs = observer.NowUs;
        model.Advance(Oracle.Seconds(nowUs - modelAtUs), flowMlPerHour * Settings.AmountPerMl / 3600);
        modelAtUs = nowUs;
        if (controllerHasDosed && Settings.CeilingCe is double ceiling)
        {
            observer.Note(Check.Ceiling, 100 * model.Effect / ceiling, Name);
        }
    }
}
