using System.Text.Json;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;

namespace NanoTiva.FitTheatre;

/// <summary>Fits the numbers of the theatre scenario to a population of twins.</summary>
internal static class Program
{
    private static int Main(string[] args)
    {
        if (args is not [string population, string output])
        {
            Console.Error.WriteLine("usage: FitTheatre POPULATION.csv host-sim/Setup/Twins/theatre.json");
            return 2;
        }

        try
        {
            Scenario scenario = new Scenario().WithPopulation(population);
            Subject[] twins = [.. scenario.Table!.Select((_, index) => Population.Draw(scenario, 0, index))];
            File.WriteAllText(output, Text(TraitFit.Of(twins, NoiseFit.Of(twins, Console.Out))));
            return 0;
        }
        catch (Exception e) when (e is BadInputException or IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine(e.Message);
            return 2;
        }
    }

    // One line for each trait and each part of the noise, so that the file reads as a table.
    private static string Text(Theatre theatre)
    {
        static string Line<T>(T value) => JsonSerializer.Serialize(value, Theatre.Json);
        static string Lines<T>(IEnumerable<T> values, string indent) =>
            string.Join(",\n" + indent, values.Select(Line));

        return $$"""
            {
              "male_share": {{Line(theatre.MaleShare)}},
              "traits": [
                {{Lines(theatre.Traits, "    ")}}
              ],
              "noise": {
                "fast": {{Line(theatre.Noise.Fast)}},
                "slow": {{Line(theatre.Noise.Slow)}},
                "bursts": {{Line(theatre.Noise.Bursts)}},
                "arousals": {{Line(theatre.Noise.Arousals)}},
                "drop_outs": {{Line(theatre.Noise.DropOuts)}},
                "stages": [
                  {{Lines(theatre.Noise.Stages, "      ")}}
                ]
              }
            }

            """;
    }
}
