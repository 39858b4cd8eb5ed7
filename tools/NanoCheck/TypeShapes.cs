using Mono.Cecil;

namespace NanoTiva.NanoCheck;

/// <summary>Finds generics and multi-dimensional arrays, which crash, hang or fail to load.</summary>
internal static class TypeShapes
{
    public static IEnumerable<Finding> Check(ModuleDefinition module)
    {
        foreach (TypeDefinition type in module.GetTypes())
        {
            foreach (MemberReference member in type.Fields.Concat<MemberReference>(type.Methods).Prepend(type))
            {
                foreach (MemberReference used in Uses(member).SelectMany(Parts))
                {
                    if (used is IGenericInstance or IGenericParameterProvider { HasGenericParameters: true })
                    {
                        yield return new(Rule.Generics, member, $"nanoCLR has no generics ({used.Name}).");
                    }
                    else if (used is ArrayType { IsVector: false })
                    {
                        yield return new(
                            Rule.MultiDimensionalArray,
                            member,
                            $"nanoCLR has no multi-dimensional arrays ({used.Name}). Use a flat or jagged array.");
                    }
                }
            }
        }
    }

    private static IEnumerable<MemberReference> Uses(MemberReference member) => member switch
    {
        TypeDefinition type => [type, .. type.Interfaces.Select(i => i.InterfaceType), type.BaseType ?? type],
        MethodDefinition { HasBody: true } method =>
        [
            method,
            .. method.Body.Variables.Select(local => local.VariableType),
            .. method.Body.Instructions.Select(instruction => instruction.Operand).OfType<MemberReference>(),
        ],
        _ => [member],
    };

    /// <summary>The member itself and every type in its signature.</summary>
    private static IEnumerable<MemberReference> Parts(MemberReference member)
    {
        IEnumerable<TypeReference> inner = member switch
        {
            TypeSpecification compound => [compound.ElementType],
            FieldReference field => [field.DeclaringType, field.FieldType],
            MethodReference method =>
                [method.DeclaringType, method.ReturnType, .. method.Parameters.Select(p => p.ParameterType)],
            _ => [],
        };
        return inner.SelectMany(Parts).Prepend(member);
    }
}
