using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoTiva.NanoCheck;

/// <summary>nanoCLR indexes an assembly's tables with 16 bits, and a method's locals with 8.</summary>
internal static class SizeLimits
{
    public const int MaxTableBytes = ushort.MaxValue;

    /// <summary>The data shares its table with the signatures, which need up to about 6 KB.</summary>
    public const int MaxInitialiserBytes = MaxTableBytes - 6 * 1024;

    private const int MaxLocals = byte.MaxValue;
    private const int ExceptionHandlerBytes = 12;

    public static IEnumerable<Finding> Check(ModuleDefinition module)
    {
        List<MethodDefinition> methods = [.. module.MethodsWithBodies()];
        foreach (MethodDefinition method in methods.Where(m => m.Body.Variables.Count > MaxLocals))
        {
            yield return new(
                Rule.Locals, method, $"{method.Body.Variables.Count} locals; nanoCLR crashes above {MaxLocals}.");
        }

        if (InitialiserBytes(module) is > MaxInitialiserBytes and int data)
        {
            yield return TooLarge(
                Rule.InitialiserData, "array initialiser data", data, MaxInitialiserBytes, methods, InitialiserBytes);
        }

        if (BytecodeBytes(module) is > MaxTableBytes and int code)
        {
            yield return TooLarge(Rule.Bytecode, "bytecode", code, MaxTableBytes, methods, BytecodeBytes);
        }
    }

    public static int InitialiserBytes(ModuleDefinition module) =>
        module.GetTypes().SelectMany(type => type.Fields).Sum(InitialiserBytes);

    public static int BytecodeBytes(ModuleDefinition module) => module.MethodsWithBodies().Sum(BytecodeBytes);

    private static Finding TooLarge(
        Rule rule, string table, int total, int limit, List<MethodDefinition> methods, Func<MethodDefinition, int> size)
    {
        MethodDefinition largest = methods.MaxBy(size)!;
        return new(
            rule,
            largest,
            $"the assembly has {total} bytes of {table} and nanoCLR has room for {limit}. " +
            $"This method has the most, {size(largest)}.");
    }

    // Each block is stored behind a two-byte length.
    private static int InitialiserBytes(FieldDefinition field) =>
        field.InitialValue is { Length: > 0 } bytes ? bytes.Length + 2 : 0;

    private static int InitialiserBytes(MethodDefinition method) =>
        method.Body.Instructions.Select(instruction => instruction.Operand)
            .OfType<FieldDefinition>().Sum(InitialiserBytes);

    private static int BytecodeBytes(MethodDefinition method)
    {
        int handlers = method.Body.ExceptionHandlers.Count;
        return method.Body.Instructions.Sum(BytecodeBytes) + (handlers == 0 ? 0 : 1 + handlers * ExceptionHandlerBytes);
    }

    // The device format narrows tokens and branch offsets from four bytes to two.
    private static int BytecodeBytes(Instruction instruction) => instruction.OpCode.OperandType switch
    {
        OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineType or OperandType.InlineString
            or OperandType.InlineBrTarget => instruction.OpCode.Size + 2,
        OperandType.InlineSwitch => instruction.OpCode.Size + 1 + 2 * ((Instruction[])instruction.Operand).Length,
        _ => instruction.GetSize(),
    };
}
