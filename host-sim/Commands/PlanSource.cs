using System.Globalization;
using NanoTiva.Host.Input;
using NanoTiva.Host.Results;
using NanoTiva.Plans;

namespace NanoTiva.Host.Commands;

/// <summary>A plan as source for the firmware build. It holds numbers and fixed words, never a user's text.</summary>
internal static class PlanSource
{
    /// <summary>nanoCLR takes 64 KB of array initialisers in an assembly. The other tables keep 8 KB of it.</summary>
    public const int MaxBytes = (64 - 8) * 1024;

    private const int BytesPerLine = 16;
    private const string FirstWords = "// Written by 'nanotiva plan --csharp'.";

    public static OutputKind Kind { get; } = OutputKind.BeginningWith("a plan's source", FirstWords);

    public static string Write(byte[] plan)
    {
        if (plan.Length > MaxBytes)
        {
            throw new BadInputException(
                $"the plan has {plan.Length} bytes, and the firmware can hold {MaxBytes}. Shorten the horizon.");
        }

        IEnumerable<string> facts = PlanText.Lines(Plan.FromBytes(plan)).Select(line => $"// {line}");
        IEnumerable<string> rows = plan.Chunk(BytesPerLine).Select(row =>
            string.Join(' ', row.Select(value => string.Create(CultureInfo.InvariantCulture, $"0x{value:X2},"))));
        return $$"""
            {{FirstWords}} An edit by hand breaks the checksum.
            {{string.Join('\n', facts)}}
            namespace NanoTiva.Firmware
            {
                /// <summary>The plan that a board starts with.</summary>
                internal static class BuiltInPlan
                {
                    public static byte[] Bytes() => new byte[]
                    {
                        {{string.Join("\n            ", rows)}}
                    };
                }
            }

            """.ReplaceLineEndings("\n");
    }
}
