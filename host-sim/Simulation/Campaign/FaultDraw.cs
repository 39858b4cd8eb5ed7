using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Host.Simulation;

/// <summary>Draws a campaign's case from the seed and its own number alone.</summary>
internal sealed class FaultDraw
{
    private const double InductionSeconds = 90, LastFaultSeconds = 660, LongestFaultSeconds = 1200;
    private const double RaceSeconds = 0.1, UsualPeriodSeconds = 5;

    // A dose that was wrong when the last fault ended has reached its peak by then.
    private const double AftermathSeconds = 180;

    private static readonly PumpName[] Pumps = Enum.GetValues<PumpName>();

    private readonly Random random;
    private readonly List<ScenarioEvent> events = [];
    private readonly List<ControllerFreezeEvent> kills = [];

    private FaultDraw(Random random) => this.random = random;

    /// <summary>The controllers that the cases take in turn.</summary>
    public static IReadOnlyList<ControllerKind> Controllers { get; } = NamedController.BuiltIn;

    private double LastEventSeconds => events.Select(each => each.EndSeconds).Append(0).Max();

    /// <param name="number">From 1.</param>
    /// <param name="controller">In place of the one whose turn it is.</param>
    public static FaultCase Case(int seed, int number, NamedController? controller = null) =>
        new FaultDraw(RandomStreams.Open(seed, number, "faults"))
            .Draw(seed, number, controller ?? Controllers[number % Controllers.Count]);

    private FaultCase Draw(int seed, int number, NamedController controller)
    {
        DrawEvents();

        // One case in ten, and spread evenly over any number of controllers that take turns.
        bool runsOn = number % 10 == number / 10 % 10;
        if (runsOn)
        {
            PutThingsRight();
        }

        double seconds = LastEventSeconds + (runsOn ? PatientOracle.SettlingSeconds : AftermathSeconds);
        bool shared = Chance(0.3);
        var scenario = new Scenario
        {
            Name = FormattableString.Invariant($"campaign case {number}"),
            Seed = seed,
            Minutes = Math.Ceiling(seconds) / 60,
            Controller = controller,
            Varied = true,
            TruncateSd = 3,
            Protocol = Chance(0.35) ? MonitorProtocol.Ascii : MonitorProtocol.Binary,
            Noise = OneOf(Enum.GetValues<NoiseModel>()),
            DelaySeconds = OneOf(0, 10, 20, 30),
            Choices = new()
            {
                Propofol = DrawDrug(ceilings: (2.5, 6), rates: (2, 6), address: 0, runsOn),
                Remifentanil = DrawDrug(ceilings: (3, 9), rates: (4, 15), address: shared ? 1 : 0, runsOn),
            },
            Events = [.. events.OrderBy(happening => happening.AtSeconds)],
        };
        Subject subject = Population.Draw(scenario, seed, number - 1);
        if (controller.Kind == ControllerKind.Paper && !HasPlan(scenario, subject))
        {
            // The paper's formulation is infeasible for many patients and limits, but not for its own.
            var remifentanil = new DrugChoices { PumpAddress = scenario.Choices.Remifentanil.PumpAddress };
            scenario = scenario with { Choices = new() { Remifentanil = remifentanil } };
            subject = Population.Own(scenario with { Seed = random.Next() });
        }

        return new FaultCase(scenario, subject, scenario.SettingsFor(scenario.Controller, subject.Demographics))
        {
            SharedPumpLine = shared,
            MicrosecondsPerMultiplyAdd = OneOf(0, 10, 36),
            Journal = Chance(0.8),
            JournalWriteMs = OneOf(0, 30, 200),
            Kills = kills,
            MustSettle = runsOn && controller.Kind is not (ControllerKind.Tci or ControllerKind.Paper),
        };
    }

    private static bool HasPlan(Scenario scenario, Subject subject)
    {
        try
        {
            PlanSynthesis.Make(scenario.SettingsFor(scenario.Controller, subject.Demographics));
            return true;
        }
        catch (BadInputException)
        {
            return false;
        }
    }

    // Low ceilings and rate limits bind, and small syringes run out.
    private DrugChoices DrawDrug(
        (double Least, double Most) ceilings, (double Least, double Most) rates, int address, bool defaultLimits)
    {
        bool small = !defaultLimits && Chance(0.2);
        return new()
        {
            PumpAddress = address,
            CeilingCe = !defaultLimits && Chance(0.6) ? Between(ceilings.Least, ceilings.Most) : null,
            MaxRatePerSecond = !defaultLimits && Chance(0.3) ? Between(rates.Least, rates.Most) : null,
            SyringeMl = small ? 10 : null,
            BoreMm = small ? 14.43 : null,
        };
    }

    // Faults come in bursts, so that they overlap. Half the cases have one in the induction.
    private void DrawEvents()
    {
        for (int burst = 0, bursts = random.Next(1, 4); burst < bursts; burst++)
        {
            double start = burst == 0 && Chance(0.5) ? Between(1, InductionSeconds) : SomeTime();
            double spread = OneOf(RaceSeconds, 2, 10, 40);
            start = spread == RaceSeconds && Chance(0.5) ? AtNextStep(start) : start;
            for (int fault = random.Next(2, 6); fault > 0; fault--)
            {
                Add(Between(start, start + spread));
            }
        }

        if (Chance(0.25))
        {
            LoseBisForLong(Chance(0.3) ? Between(1, InductionSeconds) : SomeTime());
        }
    }

    // The lines are busiest as a period's new rates go out.
    private double AtNextStep(double at) =>
        UsualPeriodSeconds * Math.Ceiling(at / UsualPeriodSeconds) - Between(0, 0.03);

    // Often just as an earlier fault ends.
    private double SomeTime()
    {
        double[] ends = [.. events.Select(happening => happening.EndSeconds).Where(end => end < LastFaultSeconds)];
        return ends is not [] && Chance(0.4)
            ? Math.Max(1, OneOf(ends) - Between(0, RaceSeconds))
            : Between(1, LastFaultSeconds);
    }

    // Only minutes without BIS show what is held. The operator may act meanwhile, and BIS may return for a moment.
    private void LoseBisForLong(double at)
    {
        for (int spell = random.Next(1, 3); spell > 0; spell--)
        {
            double length = Between(60, 300), during = at + Between(0, length);
            events.Add(new SignalLossEvent(at, length));
            events.AddRange(OneOf<ScenarioEvent[]>(
                [], [Overdose(during)], [Target(during), new TargetEvent(during + LogBetween(1, 60), 50)]));
            at += length + Between(3, 40);
        }
    }

    private void Add(double at)
    {
        PumpName pump = OneOf(Pumps);
        double length = Chance(0.04) ? Between(180, LongestFaultSeconds) : LogBetween(0.05, 180), later = at + length;
        ScenarioEvent[] drawn = random.Next(34) switch
        {
            0 => [new SignalLossEvent(at, length)],
            1 => [new MonitorUnpluggedEvent(at, length)],
            2 => [new MonitorFrozenEvent(at, length)],
            3 => [new MonitorRestartEvent(at)],
            4 or 5 => [new PumpUnpluggedEvent(at, length, pump)],
            6 or 7 => [new OcclusionEvent(at, length, pump, Chance(0.5) ? LogBetween(0.05, 2) : 0)],
            8 or 9 => [new PumpPowerCutEvent(at, length, pump)],
            10 => [new SyringeChangeEvent(at, length, pump)],
            11 => [new KeypadStopEvent(at, pump), new StartEvent(later)],
            12 => KeyAndCommand(AtNextStep(at), pump),
            13 or 14 => [new LineNoiseEvent(at, length, OneOf(0.002, 0.01, 0.03, 0.1, 0.3))],
            15 => Freeze(at, length, kill: false),
            16 => Freeze(at, length, kill: true),
            17 => Restart(Chance(0.5) ? new ControllerResetEvent(at) : new MainsCutEvent(at, length)),
            18 => [new StopEvent(at), new StartEvent(later)],
            19 => [new AcknowledgeEvent(at)],
            20 => [Target(at)],
            21 => [Target(at), new TargetEvent(later, 50)],
            22 => [new StimulusEvent(at, length, random.Next(5, 31))],
            23 => [new PumpSlipEvent(at, length, pump, OneOf(0, 0.3, 0.6))],
            24 => [Overdose(at)],
            25 => Chance(0.5) ? AllDevicesGo(at, Math.Max(length, Between(0, 30))) : [],
            26 => [new LineOutEvent(at, OneOf(length, Between(180, LongestFaultSeconds)), pump)],
            27 => [new EmgEvent(at, length, random.Next(5, 31))],
            28 => [new SuppressionEvent(at, OneOf(length, Between(60, 400)), random.Next(5, 61))],
            29 or 30 => [Manual(at), OneOf<ScenarioEvent>(new StartEvent(later), new StartEvent(later), Manual(later))],
            31 => Chance(0.5) ? [new EndEvent(at), new StartEvent(later)] : [new EndEvent(at)],
            _ => [new BolusEvent(at, OneOf(0, 30, 100), OneOf(10, 50, 100), Announced: Chance(0.6))],
        };
        events.AddRange(drawn);
    }

    // The command can make the firmware write to the pump before it has heard of the key. No start follows.
    private ScenarioEvent[] KeyAndCommand(double at, PumpName pump)
    {
        double then = at + Between(0, RaceSeconds);
        return
        [
            new KeypadStopEvent(at, pump),
            OneOf<ScenarioEvent>(Overdose(then), Target(then), new AcknowledgeEvent(then)),
        ];
    }

    private BolusEvent Overdose(double at) => new(at, OneOf(200, 300), OneOf(0, 0, 300), Announced: Chance(0.8));

    private ManualEvent Manual(double at) => new(at, ManualRate(), ManualRate());

    private double? ManualRate() => OneOf<double?>(null, 0, LogBetween(2, 400), LogBetween(2, 400));

    // The operator hands the case back to the law, and says so again in case a jump in BIS had the start refused.
    private void PutThingsRight()
    {
        double at = LastEventSeconds;
        events.AddRange([new TargetEvent(at + 1, 50), new StartEvent(at + 20), new StartEvent(at + 50)]);
    }

    private TargetEvent Target(double at) => new(at, random.Next((int)Plan.MinTargetBis, (int)Plan.MaxTargetBis + 1));

    private ScenarioEvent[] Freeze(double at, double length, bool kill)
    {
        var freeze = new ControllerFreezeEvent(at, length);
        if (ControllerIsTaken(freeze))
        {
            return [];
        }

        kills.AddRange(kill ? [freeze] : []);
        return kill || length > 60 ? [freeze, .. Starts(freeze.EndSeconds)] : [freeze];
    }

    private ScenarioEvent[] Restart(ScenarioEvent restart) =>
        ControllerIsTaken(restart) ? [] : [restart, .. Starts(restart.EndSeconds)];

    // As when the controller is carried to another bench.
    private ScenarioEvent[] AllDevicesGo(double at, double length) =>
    [
        new MonitorUnpluggedEvent(at, length),
        .. Pumps.Select<PumpName, PumpEvent>(pump =>
            Chance(0.5) ? new PumpUnpluggedEvent(at, length, pump) : new PumpPowerCutEvent(at, length, pump)),
        .. Starts(at + length),
    ];

    // An impatient operator, who never says that it is a new case, but is not always in the room.
    private IEnumerable<StartEvent> Starts(double from) =>
        ((StartEvent[])[new(from + Between(0, 5)), new(from + Between(5, 20)), new(from + Between(20, 100))])
        .Skip(OneOf(0, 0, 2));

    private bool ControllerIsTaken(ScenarioEvent wanted) => events.Exists(other =>
        other is ControllerFreezeEvent or ControllerResetEvent or MainsCutEvent
        && other.AtSeconds <= wanted.EndSeconds && wanted.AtSeconds <= other.EndSeconds);

    private bool Chance(double probability) => random.NextDouble() < probability;

    private double Between(double least, double most) => Math.Round(least + (most - least) * random.NextDouble(), 3);

    private double LogBetween(double least, double most) =>
        Math.Round(least * Math.Pow(most / least, random.NextDouble()), 3);

    private T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
