using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace NanoTiva.Tests.Tools;

/// <summary>Each snippet first has to compile against nanoFramework's mscorlib, so only NanoCheck stops it.</summary>
[TestClass]
internal sealed class RuntimeSubsetTests
{
    private static readonly string Mscorlib = Path.Combine(AppContext.BaseDirectory, "Nano", "mscorlib.dll");

    [TestMethod]
    [DataRow("NANO001: Box`1", "class Box<T> { }")]
    [DataRow("NANO001: A.Same", "class A { T Same<T>(T x) => x; }")]
    [DataRow("NANO001: A.F", "class A { public System.Func<int> F = null; }")]
    [DataRow("NANO001: A.M", "class A { object M() => new System.Func<int>[1]; }")]
    [DataRow("NANO002: A.Grid", "class A { public double[,] Grid = null; }")]
    [DataRow("NANO002: A.M", "class A { object M() => new double[2, 2]; }")]
    [DataRow("NANO002: A.M", "class A { void M(ref int[][,] nested) { } }")]
    [DataRow("NANO005: A: its static initialiser uses B.Y,", "class A { static int X = B.Y; } " + ClassB)]
    [DataRow(
        "NANO005: A: its static initialiser uses B.Y through B.Get", "class A { static int X = B.Get(); } " + ClassB)]
    [DataRow(
        "NANO005: A: its static initialiser uses B.Y through B..ctor", "class A { static B X = new B(); } " + ClassB)]
    [DataRow(
        "NANO005: A: its static initialiser uses B.Y through B.Get",
        "interface I { int V(); } class C : I { int I.V() => B.Get(); } class A { static int X = ((I)new C()).V(); } "
        + ClassB)]
    [DataRow("NANO007: A.M", "enum E { X } class A { string M(E e) => e.ToString(); }")]
    [DataRow("NANO007: A.M", "enum E { X } class A { string M(E e) => \"is \" + e; }")]
    [DataRow("NANO007: A.M", "class A { string M(System.DayOfWeek e) => $\"is {e}\"; }")]
    [DataRow("NANO008: A.M", "class A { string M(double x) => x.ToString(\"0.00\"); }")]
    [DataRow("NANO008: A.M", "class A { string M(double x) => $\"{x:F2}\"; }")]
    public void WhatTheRuntimeGetsWrongFailsByName(string expected, string source) => AssertFails(expected, source);

    private const string ClassB =
        "class B { public static int Y = 1; public int Z = Y; public static int Get() => Y; }";

    [TestMethod]
    public void InitialiserDataIsLimitedOverTheWholeAssembly()
    {
        static string Table(string name, int doubles) =>
            $"class {name} {{ static double[] T = {{ {Repeat(doubles, i => $"{i}.5,")} }}; }}";

        Assert.AreEqual(0, Check(Table("A", 3500) + Table("B", 3900)).ExitCode);
        AssertFails("NANO003: B..cctor", Table("A", 4000) + Table("B", 4200));

        // Just under 64 KB, which leaves the signatures in the same table no room.
        AssertFails("NANO003: A..cctor", Table("A", 8190));
    }

    [TestMethod]
    public void BytecodeIsLimited()
    {
        // On the device each statement is a 9-byte constant and a 3-byte call.
        static string Calls(int count) =>
            $"class A {{ static void F(double x) {{ }} void Long() {{ {Repeat(count, _ => "F(0.5);")} }} }}";

        Assert.AreEqual(0, Check(Calls(5400)).ExitCode);
        AssertFails("NANO004: A.Long", Calls(5500));
    }

    [TestMethod]
    public void AMethodMayHave255LocalsAndNoMore()
    {
        static string Locals(int count) =>
            $"class A {{ void F(out int x) => x = 0; void Wide() {{ {Repeat(count, i => $"F(out int x{i});")} }} }}";

        Assert.AreEqual(0, Check(Locals(255)).ExitCode);
        AssertFails("NANO006: A.Wide", Locals(256));
    }

    [TestMethod]
    public void CodeThatTheRuntimeTakesPasses()
    {
        (int exitCode, string output) = Check("""
            enum Mode { Off, On }
            interface IPort { int Read(); }
            class Constants { public const int Size = 3; public static int Count;
                public static int Twice(int x) => 2 * x; }
            class A : IPort
            {
                static readonly double[] Table = { 1.5, 2.5, 3.5, 4.5 };
                static readonly int Length = Constants.Twice(Table.Length) + Constants.Size;
                readonly double[][] jagged = new double[Constants.Size][];
                public int Read() => Constants.Count + Length + jagged.Length;
                string Name(Mode mode) => mode == Mode.On ? "on " + Read().ToString() : $"off {(int)mode}";
            }
            """);

        Assert.AreEqual(0, exitCode, output);
    }

    [TestMethod]
    public void AMissingAssemblyIsAnErrorNotAPass() =>
        Assert.AreEqual(2, NanoTiva.NanoCheck.Program.Run(["absent.dll", Mscorlib], TextWriter.Null));

    private static string Repeat(int count, Func<int, string> text) =>
        string.Concat(Enumerable.Range(0, count).Select(text));

    private static void AssertFails(string expected, string source)
    {
        (int exitCode, string output) = Check(source);
        Assert.AreEqual(1, exitCode, output);
        Assert.Contains("error " + expected, output);
    }

    private static (int ExitCode, string Output) Check(string source)
    {
        var compilation = CSharpCompilation.Create(
            "Snippet",
            [CSharpSyntaxTree.ParseText(source, new CSharpParseOptions(LanguageVersion.CSharp9))],
            [MetadataReference.CreateFromFile(Mscorlib)],
            new CSharpCompilationOptions(
                OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release));
        string path = Path.GetTempFileName();
        try
        {
            using (FileStream file = File.Create(path))
            {
                EmitResult emitted = compilation.Emit(file);
                Assert.IsTrue(emitted.Success, string.Join('\n', emitted.Diagnostics));
            }

            using var output = new StringWriter();
            return (NanoTiva.NanoCheck.Program.Run([path, Mscorlib], output), output.ToString());
        }
        finally
        {
            File.Delete(path);
        }
    }
}
