using System.Collections;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace NanoTiva.Host.Setup;

/// <summary>What is known of how a result was set up, from which each key gives the value that was in force.</summary>
/// <param name="Scenario">Null for a recording.</param>
/// <param name="Plan">What the controller's plan, and so the bench, was set up from.</param>
internal sealed record ScenarioSettings(Scenario? Scenario, PlanSettings? Plan)
{
    /// <summary>The one patient of a simulated case. In a study there are many, so it is null.</summary>
    public Subject? Subject { get; init; }

    /// <summary>False when the controller was at the far end of the wires.</summary>
    public bool KnowsController { get; init; } = true;

    public PlanSettings? Controller => KnowsController ? Plan : null;

    /// <summary>A key's value as a scenario file would state it.</summary>
    public static JsonNode? Json(object? value) => value switch
    {
        JsonNode node => node,
        Enum choice => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString()),
        double.PositiveInfinity => "off",
        IEnumerable items and not string => new JsonArray([.. items.Cast<object>().Select(Json)]),
        _ => JsonSerializer.SerializeToNode(value),
    };

    /// <summary>Every key, in the scenario's own tables. One that played no part, or is not known, is null.</summary>
    public JsonObject ToJson()
    {
        var root = new JsonObject();
        foreach (ScenarioKey key in ScenarioKeys.All)
        {
            JsonNode table = key.Tables.Aggregate<string, JsonNode>(root, (at, name) => at[name] ??= new JsonObject());
            table[key.Name] = Json(key.InForce(this));
        }

        return root;
    }
}
