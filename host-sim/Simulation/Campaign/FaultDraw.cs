using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Host.Simulation;

/// <summary>Draws a campaign's case from the seed and its own number alone.</summary>
internal sealed class FaultDraw
{
    private const int Minutes = 15;
    private const double InductionSeconds = 90, LastFaultSeconds = 780;

    private readonly Random random;
    private readonly List<ScenarioEvent> events = [];
    private readonly List<ControllerFreezeEvent> kills = [];

    private FaultDraw(Random random) => this.random = random;

    /// <summary>The controllers that the cases take in turn.</summary>
    public static IReadOnlyList<ControllerKind> Controllers { get; } = NamedController.BuiltIn;

    /// <param name="number">From 1.</param>
    public static FaultCase Case(int seed, int number) =>
        new FaultDraw(RandomStreams.Open(seed, number, "faults")).Draw(seed, number);

    private FaultCase Draw(int seed, int number)
    {
        DrawEvents();
        bool shared = Chance(0.3);
        var scenario = new Scenario
        {
            Name = FormattableString.Invariant($"campaign case {number}"),
            Seed = seed,
            Minutes = Minutes,
            Controller = Controllers[number % Controllers.Count],
            Varied = true,
            TruncateSd = 3,
            Protocol = Chance(0.35) ? MonitorProtocol.Ascii : MonitorProtocol.Binary,
            Noise = OneOf(Enum.GetValues<NoiseModel>()),
            DelaySeconds = OneOf(0, 10, 20, 30),
            Choices = new()
            {
                Propofol = DrawDrug(ceilings: (2.5, 6), rates: (2, 6), address: 0),
                Remifentanil = DrawDrug(ceilings: (3, 9), rates: (4, 15), address: shared ? 1 : 0),
            },
            Events = [.. events.OrderBy(happening => happening.AtSeconds)],
        };
        Subject subject = Population.Draw(scenario, seed, number - 1);
        if (scenario.Controller == ControllerKind.Paper && !HasPlan(scenario, subject))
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
            Kills = kills,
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
    private DrugChoices DrawDrug((double Least, double Most) ceilings, (double Least, double Most) rates, int address)
    {
        bool small = Chance(0.2);
        return new()
        {
            PumpAddress = address,
            CeilingCe = Chance(0.6) ? Between(ceilings.Least, ceilings.Most) : null,
            MaxRatePerSecond = Chance(0.3) ? Between(rates.Least, rates.Most) : null,
            SyringeMl = small ? 10 : null,
            BoreMm = small ? 14.43 : null,
        };
    }

    // Faults come in bursts, so that they overlap. Half the cases have one in the induction.
    private void DrawEvents()
    {
        for (int burst = random.Next(1, 4); burst > 0; burst--)
        {
            double start = burst == 1 && Chance(0.5) ? Between(1, InductionSeconds) : Between(1, LastFaultSeconds);
            double spread = OneOf(2, 10, 40);
            for (int fault = random.Next(2, 6); fault > 0; fault--)
            {
                Add(Between(start, start + spread));
            }
        }

        // A line typed at a hung controller is read late or never, so the two models would count different boluses.
        events.RemoveAll(happening => happening is BolusEvent && events.OfType<ControllerFreezeEvent>().Any(
            freeze => happening.AtSeconds >= freeze.AtSeconds - 3 && happening.AtSeconds <= freeze.EndSeconds));
    }

    private void Add(double at)
    {
        PumpName pump = OneOf(Enum.GetValues<PumpName>());
        double length = Math.Round(Math.Exp(Between(Math.Log(0.3), Math.Log(180))), 3), later = at + length;
        ScenarioEvent[] drawn = random.Next(22) switch
        {
            0 => [new SignalLossEvent(at, length)],
            1 => [new MonitorUnpluggedEvent(at, length)],
            2 => [new MonitorFrozenEvent(at, length)],
            3 => [new MonitorRestartEvent(at)],
            4 or 5 => [new PumpUnpluggedEvent(at, length, pump)],
            6 or 7 => [new OcclusionEvent(at, length, pump)],
            8 or 9 => [new PumpPowerCutEvent(at, length, pump)],
            10 => [new SyringeChangeEvent(at, length, pump)],
            11 => [new KeypadStopEvent(at, pump), new StartEvent(later)],
            12 or 13 => [new LineNoiseEvent(at, length, OneOf(0.002, 0.01, 0.03, 0.1, 0.3))],
            14 => Freeze(at, length, kill: false),
            15 => Freeze(at, length, kill: true),
            16 => Chance(0.6) ? Reset(at, length) : [],
            17 => [new StopEvent(at), new StartEvent(later)],
            18 => [new AcknowledgeEvent(at)],
            19 => [new TargetEvent(at, random.Next(30, 81))],
            20 => [new StimulusEvent(at, length, random.Next(5, 31))],
            _ => [new BolusEvent(at, OneOf(0, 30, 100), OneOf(10, 50, 100), Announced: Chance(0.6))],
        };
        events.AddRange(drawn);
    }

    private ScenarioEvent[] Freeze(double at, double length, bool kill)
    {
        var freeze = new ControllerFreezeEvent(at, length);
        if (ControllerIsTaken(freeze))
        {
            return [];
        }

        kills.AddRange(kill ? [freeze] : []);
        return kill ? [freeze, .. Starts(freeze.EndSeconds)] : [freeze];
    }

    // One reset in four is a cut of the mains, which zeroes both counters as well.
    private ScenarioEvent[] Reset(double at, double length)
    {
        var reset = new ControllerResetEvent(at);
        ScenarioEvent[] cuts = Chance(0.25)
            ? [.. Enum.GetValues<PumpName>().Select(pump => new PumpPowerCutEvent(at, length, pump))]
            : [];
        return ControllerIsTaken(reset) ? [] : [reset, .. cuts, .. Starts(at)];
    }

    // An impatient operator, who never says that it is a new case.
    private IEnumerable<StartEvent> Starts(double from) =>
        [new(from + Between(0, 5)), new(from + Between(5, 20)), new(from + Between(20, 200))];

    private bool ControllerIsTaken(ScenarioEvent wanted) => events.Exists(other =>
        other is ControllerFreezeEvent or ControllerResetEvent
        && other.AtSeconds <= wanted.EndSeconds && wanted.AtSeconds <= other.EndSeconds);

    private bool Chance(double probability) => random.NextDouble() < probability;

    private double Between(double least, double most) => Math.Round(least + (most - least) * random.NextDouble(), 3);

    private T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
