using NanoTiva.Host.Setup;
using NanoTiva.Protocols;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// The patient and the three devices, with a scenario's events. It meets a controller only at its serial links, and
/// runs in whatever time it is given, virtual or real.
/// </summary>
internal sealed class Rig
{
    public const long SecondUs = 1_000_000;

    private readonly Scenario scenario;
    private readonly BisSignal signal;
    private readonly EventSchedule schedule = new();
    private readonly List<TraceRow> rows;
    private readonly List<CaseMark> marks = [];
    private long nextSecondUs, patientAtUs;
    private double propofolRate, remifentanilRate, propofolMg, remifentanilUg, injectedBis;
    private double? emgBis, suppressionPercent;
    private int second = -1;

    /// <param name="nowUs">The monitor measures at this time and every second after it.</param>
    /// <param name="sharedPumpLine">Whether both pumps are on one cable, by address.</param>
    /// <param name="wireTime">Whether bytes take their time at the devices' baud rates, or next to none.</param>
    /// <param name="plant">A program in place of the simulated patient.</param>
    public Rig(
        Scenario scenario, Subject subject, PlanSettings settings, long nowUs, bool sharedPumpLine = false,
        bool wireTime = true, ProgramCase? plant = null)
    {
        SerialLink Cable(int baud, int seed) => new(wireTime ? baud : int.MaxValue, seed);

        (this.scenario, Subject) = (scenario, subject);
        signal = scenario.SignalFor(subject);
        DurationSeconds = scenario.DurationSecondsFor(subject);
        rows = new(DurationSeconds + 1);
        NowUs = nextSecondUs = patientAtUs = nowUs;
        Target = scenario.TargetBis;
        Patient = plant is null ? new SimulatedPatient(subject) : new ProgramPatient(plant);
        MonitorLink = Cable(SerialSettings.MonitorBaud(scenario.Protocol), subject.NoiseSeed);
        Monitor = MonitorEmulator.Create(scenario.Protocol, MonitorLink);
        SerialLink first = Cable(SerialSettings.PumpBaud, subject.NoiseSeed ^ 1);
        SerialLink other = sharedPumpLine ? first : Cable(SerialSettings.PumpBaud, subject.NoiseSeed ^ 2);
        Propofol = new PumpStation(PumpName.Propofol, settings.Propofol, first, scenario.ChangeSyringes);
        Remifentanil = new PumpStation(PumpName.Remifentanil, settings.Remifentanil, other, scenario.ChangeSyringes);
    }

    /// <summary>
    /// An event has begun or ended. Those that concern the controller or its operator are the caller's to act on.
    /// </summary>
    public event Action<ScenarioEvent, bool>? Happened;

    public IPatient Patient { get; }

    public Scenario Scenario => scenario;

    public Subject Subject { get; }

    public SerialLink MonitorLink { get; }

    public MonitorEmulator Monitor { get; }

    public PumpStation Propofol { get; }

    public PumpStation Remifentanil { get; }

    public int DurationSeconds { get; }

    public long NowUs { get; private set; }

    /// <summary>Time 0 of the case, once it is known.</summary>
    public long? StartUs { get; private set; }

    /// <summary>The scenario's target at present.</summary>
    public double Target { get; private set; }

    /// <summary>The latest second's BIS.</summary>
    public BisSample Bis { get; private set; }

    /// <summary>One for each second so far. The last row's rates are filled in when its second has passed.</summary>
    public List<TraceRow> Rows => rows;

    public IReadOnlyList<CaseMark> Marks => marks;

    public IReadOnlyList<ScenarioEvent> ActiveEvents => schedule.Active;

    public bool IsFinished => second > DurationSeconds;

    /// <summary>When something next happens here without a byte being sent.</summary>
    public long NextEventUs => Math.Min(
        Math.Min(Math.Min(nextSecondUs, schedule.NextUs), Monitor.NextEventUs),
        Math.Min(Propofol.Pump.NextEventUs, Remifentanil.Pump.NextEventUs));

    private double? TrueBis => double.IsNaN(Bis.True) ? null : Bis.True;

    /// <summary>Makes a time, which must not have passed, time 0. The monitor's seconds then count from it.</summary>
    public void BeginCase(long atUs)
    {
        StartUs = atUs;
        nextSecondUs = atUs - (atUs - NowUs) / SecondUs * SecondUs;
        if (scenario.Stimulation == StimulationProfile.Step)
        {
            marks.Add(new CaseMark(AtSeconds: 600, ForSeconds: 300, "stimulus +10", IsStepStimulus: true));
        }

        foreach (ScenarioEvent happening in scenario.Events.Where(e => e.AtSeconds <= DurationSeconds))
        {
            Inject(happening);
        }
    }

    /// <summary>Adds an event to a case that has begun.</summary>
    public void Inject(ScenarioEvent happening)
    {
        schedule.Add(happening, StartUs ?? throw new InvalidOperationException("The case has not begun."));
        bool isStep = happening is StimulusEvent { Bis: > 0 };
        marks.Add(new CaseMark(happening.AtSeconds, happening.ForSeconds, happening.Label, isStep));
    }

    public void Advance(long untilUs)
    {
        do
        {
            long nowUs = NowUs = Math.Max(NowUs, Math.Min(untilUs, NextEventUs));
            Monitor.Advance(nowUs);
            Propofol.Pump.Advance(nowUs);
            Remifentanil.Pump.Advance(nowUs);
            while (schedule.NextUs <= nowUs)
            {
                (ScenarioEvent happening, bool begins) = schedule.Take();
                Apply(happening, begins);
            }

            if (Propofol.PatientRatePerSecond != propofolRate || Remifentanil.PatientRatePerSecond != remifentanilRate)
            {
                CatchUpPatient();
            }

            if (nextSecondUs <= nowUs)
            {
                Measure();
            }
        }
        while (NowUs < untilUs);
    }

    // The rates have been constant since the last call, so the step is exact.
    private void CatchUpPatient()
    {
        if (NowUs > patientAtUs)
        {
            Patient.Advance((double)(NowUs - patientAtUs) / SecondUs, propofolRate, remifentanilRate);
        }

        patientAtUs = NowUs;
        (propofolRate, remifentanilRate) = (Propofol.PatientRatePerSecond, Remifentanil.PatientRatePerSecond);
    }

    private void GiveBolus(double propofolMg, double remifentanilUg)
    {
        if (propofolMg > 0 || remifentanilUg > 0)
        {
            CatchUpPatient();
            Patient.Bolus(propofolMg, remifentanilUg);
        }
    }

    // An event overrules a plant's own figure, and that overrules the built-in one.
    private double? ShowOnMonitor()
    {
        double builtIn = TrueBis is double bis ? MonitorEmulator.SuppressionAt(bis) : 0;
        Monitor.SuppressionPercent = Math.Round(suppressionPercent ?? Patient.SuppressionPercent ?? builtIn, 1);
        Monitor.EmgDb = Math.Round(emgBis is null ? Patient.EmgDb ?? MonitorEmulator.RestingEmgDb : EmgEvent.Db, 1);
        return Monitor.Measure(Bis.Measured + (emgBis ?? 0), Bis.Disturbance is null ? 0 : Patient.Sqi, NowUs);
    }

    private void Measure()
    {
        nextSecondUs += SecondUs;
        second += NowUs >= StartUs ? 1 : 0;
        CatchUpPatient();
        if (second > 0 && !IsFinished)
        {
            Patient.Reach(second);
        }

        Propofol.Tend(NowUs);
        Remifentanil.Tend(NowUs);
        Bis = signal.Next(second, Patient.Bis + injectedBis);
        double? sent = ShowOnMonitor();
        if (second > 0 && second <= DurationSeconds + 1)
        {
            TraceRow last = rows[^1];
            rows[^1] = last with
            {
                Propofol = last.Propofol with { Rate = Propofol.Delivered - propofolMg },
                Remifentanil = last.Remifentanil with { Rate = Remifentanil.Delivered - remifentanilUg },
            };
        }

        (propofolMg, remifentanilUg) = (Propofol.Delivered, Remifentanil.Delivered);
        if (second >= 0 && !IsFinished)
        {
            sent = MonitorLink.Unplugged ? null : sent;
            rows.Add(new TraceRow(
                second, Target, "", "", TrueBis, sent, sent is null ? null : Patient.Sqi,
                new DrugSample(0, Patient.PropofolPlasma, Patient.PropofolEffect, null, null, null),
                new DrugSample(0, Patient.RemifentanilPlasma, Patient.RemifentanilEffect, null, null, null))
            {
                Stimulation = Bis.Stimulation + injectedBis,
                Disturbance = Bis.Disturbance + (emgBis ?? 0),
                SuppressionPercent = sent is null ? null : Monitor.SuppressionPercent,
                EmgDb = sent is null ? null : Monitor.EmgDb,
                Signals = Patient.Signals,
            });
        }
    }

    private void Apply(ScenarioEvent happening, bool begins)
    {
        switch (happening)
        {
            case TargetEvent target:
                Target = target.Bis;
                break;
            case BolusEvent bolus:
                GiveBolus(bolus.PropofolMg, bolus.RemifentanilUg);
                break;
            case StimulusEvent stimulus when !scenario.Events.Contains(stimulus):
                // The signal already has the scenario's own.
                injectedBis += begins ? stimulus.Bis : -stimulus.Bis;
                break;
            case MonitorRestartEvent:
                Monitor.Restart();
                break;
            case KeypadStopEvent stop:
                StationOf(stop).Pump.PressStop();
                break;
            case SyringeChangeEvent change when !begins || change.ForSeconds == 0:
                StationOf(change).Pump.ChangeSyringe();
                break;
        }

        // Faults may overlap, so each lasting one is worked out from all those in force.
        IReadOnlyList<ScenarioEvent> active = schedule.Active;
        Monitor.SignalLost = active.OfType<SignalLossEvent>().Any();
        Monitor.Frozen = active.OfType<MonitorFrozenEvent>().Any();
        MonitorLink.Unplugged = active.OfType<MonitorUnpluggedEvent>().Any();
        MonitorLink.ByteErrorRate =
            active.OfType<LineNoiseEvent>().Select(noise => noise.ByteErrorRate).Append(0).Max();
        emgBis = active.OfType<EmgEvent>().Max(emg => (double?)emg.Bis);
        suppressionPercent = active.OfType<SuppressionEvent>().Max(suppression => (double?)suppression.Percent);
        GiveBolus(Propofol.Suffer(active), Remifentanil.Suffer(active));
        foreach (PumpStation station in (PumpStation[])[Propofol, Remifentanil])
        {
            station.Link.ByteErrorRate = MonitorLink.ByteErrorRate;
            station.Link.Unplugged =
                active.OfType<PumpUnpluggedEvent>().Any(fault => StationOf(fault).Link == station.Link);
        }

        Happened?.Invoke(happening, begins);
    }

    private PumpStation StationOf(PumpEvent happening) => happening.Pump == PumpName.Propofol ? Propofol : Remifentanil;
}
