using System.Text.RegularExpressions;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoTiva.NanoCheck;

/// <summary>Finds conversions to text that give another result on nanoCLR than on .NET.</summary>
internal static partial class TextConversions
{
    private static readonly HashSet<string> Numbers =
        ["SByte", "Byte", "Int16", "UInt16", "Int32", "UInt32", "Int64", "UInt64", "Single", "Double"];

    public static IEnumerable<Finding> Check(ModuleDefinition module)
    {
        foreach (MethodDefinition method in module.MethodsWithBodies())
        {
            bool formats = method.Body.Instructions.Any(
                i => i.Operand is MethodReference { Name: "Format", DeclaringType.FullName: "System.String" });
            foreach (Instruction instruction in method.Body.Instructions)
            {
                if (TurnsEnumIntoText(instruction))
                {
                    yield return new(
                        Rule.EnumText,
                        method,
                        "an enum is boxed or turned into text, and nanoCLR gives its number. Name it with a switch.");
                }
                else if (FormatsNumber(instruction)
                    || (formats && instruction.Operand is string text && FormatItem().IsMatch(text)))
                {
                    yield return new(
                        Rule.NumberFormat,
                        method,
                        "nanoCLR ignores or throws on number format strings. Write the digits yourself.");
                }
            }
        }
    }

    // Concatenation and ToString use a constrained call; interpolation and string.Format box.
    private static bool TurnsEnumIntoText(Instruction instruction) =>
        (instruction.OpCode.Code == Code.Box
            || (instruction.OpCode.Code == Code.Constrained
                && instruction.Next.Operand is MethodReference { Name: "ToString" }))
        && instruction.Operand is TypeReference type
        && type.Resolve() is { IsEnum: true };

    private static bool FormatsNumber(Instruction instruction) =>
        instruction.Operand is MethodReference { Name: "ToString", HasParameters: true } callee
        && callee.DeclaringType.Namespace == "System"
        && Numbers.Contains(callee.DeclaringType.Name);

    [GeneratedRegex(@"\{\d+(,\s*-?\d+)?:")]
    private static partial Regex FormatItem();
}
