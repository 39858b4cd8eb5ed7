namespace NanoTiva.NanoCheck;

/// <summary>What the C# compiler accepts and nanoCLR gets wrong. The values are the build's error numbers.</summary>
internal enum Rule
{
    Generics = 1,
    MultiDimensionalArray = 2,
    InitialiserData = 3,
    Bytecode = 4,
    StaticInitialiser = 5,
    Locals = 6,
    EnumText = 7,
    NumberFormat = 8,
}

/// <param name="Where">The type or method at fault.</param>
internal sealed record Finding(Rule Rule, string Where, string Message)
{
    public Finding(Rule rule, Mono.Cecil.MemberReference member, string message)
        : this(rule, NameOf(member), message)
    {
    }

    public static string NameOf(Mono.Cecil.MemberReference member) =>
        member is Mono.Cecil.TypeReference ? member.FullName : $"{member.DeclaringType.FullName}.{member.Name}";
}
