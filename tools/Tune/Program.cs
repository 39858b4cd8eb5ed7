using System.Globalization;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;
using NanoTiva.Tune;

// Each generation meets new patients, from seeds of 1000 and up. Reported results use seeds below that.
const int FirstSeed = 1000;

if (args is not [("benchmark" or "clinical") and var name, var first, var second, .. var rest] || rest.Length > 1
    || Size(first) is not int generations || Size(second) is not int patients)
{
    Console.Error.WriteLine(
        "Usage: Tune benchmark|clinical GENERATIONS PATIENTS [TWINS.csv], with both numbers from 4 to 10000.");
    return 2;
}

Scenario? twins;
try
{
    twins = rest is [string file] ? new Scenario().WithPopulation(file) : null;
}
catch (BadInputException e)
{
    Console.Error.WriteLine(e.Message);
    return 2;
}

var controller = Enum.Parse<ControllerKind>(name, ignoreCase: true);

// The clinical tuning's values are stated for 55 years and 70 kg.
PlanSettings shipped = Tunings.For(controller, new(Sex.Male, 55, 170, 70));
IReadOnlyList<Knob> knobs = Knob.For(shipped);
var search = new EvolutionStrategy(knobs.Count, offspring: 14, step: 0.2, FirstSeed);
for (int generation = 0; generation < generations; generation++)
{
    Func<Tuning, double> objective = Objectives.For(controller, FirstSeed + generation, patients, twins);
    double best = search.Advance(steps => objective(Knob.Turn(knobs, steps)));
    Console.Error.WriteLine($"generation {generation + 1}: best cost {best:F4}, step {search.Step:F2}");
}

PlanSettings found = Knob.Turn(knobs, search.Mean)(shipped);
foreach (Knob knob in knobs)
{
    Console.WriteLine($"{knob.Name} {knob.Get(found):G3}");
}

return 0;

static int? Size(string text) =>
    int.TryParse(text, CultureInfo.InvariantCulture, out int number) && number is >= 4 and <= 10_000 ? number : null;
