using System.Globalization;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;
using NanoTiva.Tune;

// Each generation meets new patients, from seeds of 1000 and up. Reported results use seeds below that.
const int FirstSeed = 1000;

if (args is not [("benchmark" or "clinical") and var name, .. var rest] || rest.Length is not (0 or 2)
    || !rest.All(text => int.TryParse(text, CultureInfo.InvariantCulture, out int number)
        && number is >= 4 and <= 10_000))
{
    Console.Error.WriteLine(
        "Usage: Tune benchmark|clinical [GENERATIONS PATIENTS], with both numbers from 4 to 10000.");
    return 2;
}

var controller = Enum.Parse<ControllerKind>(name, ignoreCase: true);
int[] sizes = rest is [] ? [40, 200] : [.. rest.Select(text => int.Parse(text, CultureInfo.InvariantCulture))];
PlanSettings start = StartingPoints.For(controller);
IReadOnlyList<Knob> knobs = Knob.For(controller);
var search = new EvolutionStrategy(knobs.Count, offspring: 14, step: 0.35, FirstSeed);
for (int generation = 0; generation < sizes[0]; generation++)
{
    Func<PlanSettings, double> objective = Objectives.For(controller, FirstSeed + generation, sizes[1]);
    double best = search.Advance(steps => objective(Knob.Turn(knobs, start, steps)));
    Console.Error.WriteLine($"generation {generation + 1} of {sizes[0]}: best cost {best:F4}, step {search.Step:F2}");
}

PlanSettings found = Knob.Turn(knobs, start, search.Mean);
foreach (Knob knob in knobs)
{
    Console.WriteLine($"{knob.Name} {knob.Get(found)}");
}

return 0;
