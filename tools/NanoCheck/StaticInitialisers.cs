using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoTiva.NanoCheck;

/// <summary>
/// nanoCLR runs static initialisers in table order, not on first use, so one that reaches another class's static
/// field may find it still zero.
/// </summary>
internal static class StaticInitialisers
{
    public static IEnumerable<Finding> Check(ModuleDefinition module)
    {
        // A virtual call may land on any override, so all those of the same name are followed.
        ILookup<string, MethodDefinition> overrides = module.MethodsWithBodies()
            .Where(method => method.IsVirtual)
            .ToLookup(method => method.HasOverrides ? method.Overrides[0].Name : method.Name);
        return module.MethodsWithBodies()
            .Where(method => method.IsConstructor && method.IsStatic)
            .SelectMany(initialiser => Check(initialiser, overrides));
    }

    private static IEnumerable<Finding> Check(MethodDefinition initialiser, ILookup<string, MethodDefinition> overrides)
    {
        HashSet<MethodDefinition> seen = [initialiser];
        Queue<MethodDefinition> pending = new([initialiser]);
        while (pending.TryDequeue(out MethodDefinition? method))
        {
            foreach (Instruction instruction in method.Body.Instructions)
            {
                if (instruction.OpCode.Code is Code.Ldsfld or Code.Ldsflda or Code.Stsfld
                    && instruction.Operand is FieldReference field
                    && field.DeclaringType.GetElementType() != initialiser.DeclaringType)
                {
                    string through = method == initialiser ? "" : $" through {Finding.NameOf(method)}";
                    yield return new(
                        Rule.StaticInitialiser,
                        initialiser.DeclaringType,
                        $"its static initialiser uses {Finding.NameOf(field)}{through}, which nanoCLR may not have " +
                        "initialised yet. Use a constant or an instance field.");
                }

                foreach (MethodDefinition callee in Callees(instruction, overrides).Where(seen.Add))
                {
                    pending.Enqueue(callee);
                }
            }
        }
    }

    private static IEnumerable<MethodDefinition> Callees(
        Instruction instruction, ILookup<string, MethodDefinition> overrides)
    {
        if (instruction.Operand is MethodDefinition { IsVirtual: false } direct)
        {
            return direct.HasBody ? [direct] : [];
        }

        return instruction.Operand is MethodReference callee ? overrides[callee.Name] : [];
    }
}
