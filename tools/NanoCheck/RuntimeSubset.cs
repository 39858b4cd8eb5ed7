using Mono.Cecil;

namespace NanoTiva.NanoCheck;

/// <summary>Checks that an assembly keeps to what nanoCLR really runs.</summary>
internal static class RuntimeSubset
{
    public static List<Finding> Check(ModuleDefinition module) =>
    [
        .. TypeShapes.Check(module)
            .Concat(SizeLimits.Check(module))
            .Concat(StaticInitialisers.Check(module))
            .Concat(TextConversions.Check(module))
            .Distinct(),
    ];

    public static IEnumerable<MethodDefinition> MethodsWithBodies(this ModuleDefinition module) =>
        module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody);
}
