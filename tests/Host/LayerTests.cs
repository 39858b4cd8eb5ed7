using NanoTiva.Host.Commands;
using NetArchTest.Rules;

namespace NanoTiva.Tests.Host;

[TestClass]
public sealed class LayerTests
{
    private const string Root = "NanoTiva.Host.";

    private static readonly string[] Layers = ["Input", "Setup", "Simulation", "Results", "Commands"];

    [TestMethod]
    public void Every_type_of_the_host_is_in_one_of_its_layers()
    {
        IEnumerable<string> used = typeof(Cli).Assembly.GetTypes()
            .Select(type => type.Namespace ?? "")
            .Where(name => name.StartsWith("NanoTiva", StringComparison.Ordinal));

        CollectionAssert.AreEquivalent(Layers.Select(layer => Root + layer).ToArray(), used.Distinct().ToArray());
    }

    [TestMethod]
    public void No_layer_uses_a_later_one()
    {
        IEnumerable<string> backward = Layers.SkipLast(1).SelectMany((layer, i) => Users(layer, Layers[(i + 1)..]));

        Assert.AreEqual("", string.Join(", ", backward));
    }

    [TestMethod]
    public void The_check_sees_a_reference_between_layers() =>
        Assert.Contains("VirtualBench", Users("Simulation", ["Setup"]));

    private static string[] Users(string layer, string[] of) =>
    [
        .. Types.InAssembly(typeof(Cli).Assembly)
            .That().ResideInNamespace(Root + layer)
            .And().HaveDependencyOnAny([.. of.Select(name => Root + name)])
            .GetTypes().Select(type => type.Name),
    ];
}
