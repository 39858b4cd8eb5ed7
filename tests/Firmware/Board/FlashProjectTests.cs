using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class FlashProjectTests
{
    private const string App = "firmware/Flash/App/NanoTiva.App.nfproj";
    private const string SelfTest = "firmware/Flash/SelfTest/NanoTiva.BoardSelfTest.nfproj";
    private const string Core = "firmware/Flash/Core/NanoTiva.BoardCore.nfproj";
    private const string Image = "firmware/Flash/NanoTiva.Image.csproj";

    // All that the board layer may use beyond mscorlib. Check an addition against nanoFramework's own libraries.
    private const string Libraries = """
        namespace System { public static class Environment { public static extern long TickCount64 { get; } } }
        namespace System.IO {
            public enum FileMode { Create }
            public enum FileAccess { Write }
            public static class File {
                public static extern bool Exists(string path);
                public static extern byte[] ReadAllBytes(string path);
            }
            public class FileStream : IDisposable {
                public extern FileStream(string path, FileMode mode, FileAccess access);
                public extern void Write(byte[] buffer, int offset, int count);
                public extern void Dispose();
            }
        }
        namespace System.IO.Ports {
            public enum Parity { None }
            public enum StopBits { One }
            public class SerialPort {
                public extern SerialPort(string name, int baud, Parity parity, int bits, StopBits stop);
                public int ReadBufferSize, ReadTimeout, WriteTimeout, ReceivedBytesThreshold, BytesToRead;
                public extern void Open();
                public extern void Dispose();
                public extern int Read(byte[] buffer, int offset, int count);
                public extern void Write(byte[] buffer, int offset, int count);
            }
        }
        namespace System.Device.Gpio {
            public enum PinMode { InputPullUp, Output }
            public struct PinValue {
                public static extern PinValue Low { get; }
                public static extern explicit operator bool(PinValue value);
            }
            public class PinValueChangedEventArgs { }
            public delegate void Changed(object sender, PinValueChangedEventArgs change);
            public class GpioController { public extern GpioPin OpenPin(int pin, PinMode mode); }
            public class GpioPin {
                public extern event Changed ValueChanged;
                public extern PinValue Read();
                public extern void Write(PinValue value);
                public extern void Toggle();
            }
        }
        namespace nanoFramework.Runtime.Native { public class Power { public static extern void RebootDevice(); } }
        namespace nanoFramework.Hardware.Esp32 {
            public enum DeviceFunction { COM1_TX, COM1_RX, COM2_TX, COM2_RX, COM3_TX, COM3_RX }
            public class Configuration { public static extern void SetPinFunction(int pin, DeviceFunction function); }
        }
        """;

    private static readonly string Root = FindRoot(AppContext.BaseDirectory);
    private static readonly ConcurrentDictionary<string, Lazy<JsonNode>> Evaluated = [];

    [TestMethod]
    public void The_board_compiles_what_the_desktop_does_with_a_main_for_each_application()
    {
        string[] firmware = Sources("firmware/NanoTiva.Firmware.csproj");
        string Own(string file) => Path.GetFullPath(Path.Combine(Root, "firmware/Flash", file));
        string selfTest = Path.Combine(Root, "firmware", "SelfTest");

        Assert.Contains(Path.Combine(Root, "firmware", "ControlLoop.cs"), firmware);
        string[] core = [.. Sources("shared/NanoTiva.Core.csproj"), Own("Core/Friends.cs")];
        CollectionAssert.AreEquivalent(core, Sources(Core));
        CollectionAssert.AreEquivalent((string[])[.. firmware, Own("SelfTest/Program.cs")], Sources(SelfTest));
        string[] app = [.. firmware.Where(file => Path.GetDirectoryName(file) != selfTest), Own("App/Program.cs")];
        CollectionAssert.AreEquivalent(app, Sources(App));
        CollectionAssert.AreEquivalent(app, Sources(Image));
    }

    [TestMethod]
    [DataRow(App)]
    [DataRow(SelfTest)]
    [DataRow(Core)]
    public void Each_package_is_referenced_at_its_version_and_mscorlib_is_the_one_that_is_checked(string project)
    {
        string version = XElement.Load(Path.Combine(Root, "firmware/Nano/CoreLibrary.props"))
            .Descendants("NanoCoreLibraryVersion").Single().Value;
        string[] referenced =
            [.. Items(project, "Reference").Select(item => ((string)item["HintPath"]!).Split('\\', '/')[^3])];

        CollectionAssert.AreEquivalent(PackagesOf(project), referenced);
        Assert.Contains($"nanoFramework.CoreLibrary.{version}", referenced);
        Assert.Contains(project.Replace('/', '\\'), File.ReadAllText(Path.Combine(Root, "nfproj.sln")));
    }

    [TestMethod]
    public void The_image_build_downloads_the_packages_that_visual_studio_does_and_the_metadata_processor()
    {
        string[] downloaded =
        [
            .. Items(Image, "PackageDownload")
                .Select(item => $"{item["Identity"]}.{((string)item["Version"]!).Trim('[', ']')}"),
        ];

        string[] expected = [.. PackagesOf(App), "nanoFramework.Tools.MetadataProcessor.MsBuildTask.3.0.100"];
        CollectionAssert.AreEquivalent(expected, downloaded);
    }

    [TestMethod]
    [DataRow("FindTools", "NanoLibraries=absent", "from the package nanoFramework.Runtime.Events 1.11.39")]
    [DataRow("FindNanoff", "Nanoff=absent-nanoff;Port=COM9", "dotnet tool install -g nanoff --version 2.5.162")]
    public void A_missing_tool_or_package_is_named(string target, string properties, string message)
    {
        using var scratch = new ScratchFolder();
        using var msbuild = ChildProcess.Dotnet(
            "msbuild", Path.Combine(Root, Image), $"-t:{target}", $"-p:{properties};Image={scratch.PathOf("x")}");

        msbuild.AssertExits(1);
        Assert.Contains(message, msbuild.Text);
    }

    [TestMethod]
    [DataRow("Board", App)]
    [DataRow("BoardSelfTest", SelfTest)]
    public void Each_board_configuration_builds_and_deploys_its_own_application_alone(string name, string project)
    {
        static string Id(string file) => XElement.Load(Path.Combine(Root, file)).Descendants()
            .Single(element => element.Name.LocalName == "ProjectGuid").Value;
        string id = Id(project);
        string[] lines =
            [.. File.ReadLines(Path.Combine(Root, "nfproj.sln")).Select(line => line.Split(" = ")[0].Trim())];

        Assert.Contains($"{name}|Any CPU", lines);
        string on = $"{name}|Any CPU";
        CollectionAssert.AreEquivalent(
            new[] { $"{id}.{on}.Build.0", $"{id}.{on}.Deploy.0", $"{Id(Core)}.{on}.Build.0" },
            Array.FindAll(lines, line => line.Contains($".{name}|", StringComparison.Ordinal) && line[^1] == '0'));
    }

    [TestMethod]
    [DataRow(App, "NanoTiva.App")]
    [DataRow(SelfTest, "NanoTiva.BoardSelfTest")]
    public void An_application_with_its_board_layer_keeps_to_what_nanoCLR_runs(string project, string name)
    {
        using var scratch = new ScratchFolder();
        string[] references =
        [
            Path.Combine(AppContext.BaseDirectory, "Nano", "mscorlib.dll"),
            Path.Combine(AppContext.BaseDirectory, "Nano", "NanoTiva.Nano.Core.dll"),
        ];
        var options = new CSharpParseOptions(LanguageVersion.CSharp9, preprocessorSymbols: ["NANOFRAMEWORK_1_0"]);
        EmitResult emitted = CSharpCompilation.Create(
            name,
            Sources(project).Select(File.ReadAllText).Append(Libraries)
                .Select(text => CSharpSyntaxTree.ParseText(text, options)),
            references.Select(path => MetadataReference.CreateFromFile(path)),
            new(OutputKind.ConsoleApplication, optimizationLevel: OptimizationLevel.Release))
            .Emit(scratch.PathOf("App.dll"));
        using var findings = new StringWriter();

        Assert.IsTrue(emitted.Success, string.Join('\n', emitted.Diagnostics.Where(found => found.WarningLevel == 0)));
        int exitCode = NanoTiva.NanoCheck.Program.Run([scratch.PathOf("App.dll"), .. references], findings);
        Assert.AreEqual(0, exitCode, findings.ToString());
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "nfproj.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);

    private static string[] PackagesOf(string project) =>
    [
        .. XElement.Load(Path.GetFullPath(Path.Combine(Root, project, "..", "packages.config"))).Elements()
            .Select(package => $"{package.Attribute("id")!.Value}.{package.Attribute("version")!.Value}"),
    ];

    private static string[] Sources(string project) =>
        [.. Items(project, "Compile").Select(item => (string)item["FullPath"]!)];

    private static IEnumerable<JsonNode> Items(string project, string kind) =>
        Evaluated.GetOrAdd(project, _ => new(() => Evaluate(project))).Value[kind]!.AsArray().OfType<JsonNode>();

    // MSBuild itself is asked, so that wildcards, imports and conditions count as they do in a build.
    private static JsonNode Evaluate(string project)
    {
        using var msbuild = ChildProcess.Dotnet(
            "msbuild", Path.Combine(Root, project), "-getItem:Compile,Reference,PackageDownload");
        msbuild.AssertExits(0);
        return JsonNode.Parse(msbuild.Text)!["Items"]!;
    }
}
