using System.Globalization;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;
using NanoTiva.Tune;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
if (args is not [("benchmark" or "clinical") and var name, var count, .. var rest] || rest.Length > 1
    || !int.TryParse(count, CultureInfo.InvariantCulture, out int generations) || generations is < 0 or > 10_000)
{
    Console.Error.WriteLine("Usage: Tune benchmark|clinical GENERATIONS [TWINS.csv], with 0 to 10000 generations.");
    return 2;
}

var controller = Enum.Parse<ControllerKind>(name, ignoreCase: true);
Objective objective;
try
{
    objective = controller == ControllerKind.Benchmark
        ? Objectives.Benchmark()
        : Objectives.Clinical(rest is [string file] ? new Scenario().WithPopulation(file) : null);
}
catch (BadInputException e)
{
    Console.Error.WriteLine(e.Message);
    return 2;
}

Knob[] knobs = Knob.For(controller);
double[] Values(IEnumerable<double> steps) => [.. knobs.Zip(steps, (knob, step) => knob.After(controller, step))];

var search = new EvolutionStrategy(knobs.Length, offspring: 12, step: 0.35, seed: 1);
for (int generation = 1; generation <= generations; generation++)
{
    double best = search.Advance(steps => objective(Knob.Turn(knobs, Values(steps)), TextWriter.Null));
    Console.Error.WriteLine(
        $"generation {generation}: best cost {best:F3}; mean {string.Join(' ', Values(search.Mean))}");
}

double[] found = Values(search.Mean);
Console.Error.WriteLine($"cost {objective(Knob.Turn(knobs, found), Console.Error):F3}");
foreach ((Knob knob, double value) in knobs.Zip(found))
{
    Console.WriteLine($"{knob.Name} {value}");
}

return 0;
