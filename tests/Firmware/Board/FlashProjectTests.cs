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
    private static readonly Lazy<string[]> AppSources = new(() => Sources(App));

    private static readonly Lazy<string[]> DesktopSources =
        new(() => [.. Sources("shared/NanoTiva.Core.csproj"), .. Sources("firmware/NanoTiva.Firmware.csproj")]);

    [TestMethod]
    [DataRow(App, "SelfTest")]
    [DataRow(SelfTest, "Board")]
    public void An_application_compiles_what_the_desktop_does_less_the_other_s_folder(string project, string other)
    {
        string left = Path.Combine(Root, "firmware", other) + Path.DirectorySeparatorChar;
        string[] expected = [.. DesktopSources.Value.Where(file => !file.StartsWith(left, StringComparison.Ordinal))];

        Assert.Contains(Path.Combine(Root, "firmware", "ControlLoop.cs"), expected);
        CollectionAssert.AreEquivalent(expected, project == App ? AppSources.Value : Sources(project));
    }

    [TestMethod]
    [DataRow(App)]
    [DataRow(SelfTest)]
    public void Each_package_is_referenced_at_its_version_and_mscorlib_is_the_one_that_is_checked(string project)
    {
        string path = Path.Combine(Root, project);
        string[] packages =
        [
            .. XElement.Load(Path.Combine(path, "..", "packages.config")).Elements()
                .Select(package => $"{package.Attribute("id")!.Value}.{package.Attribute("version")!.Value}"),
        ];
        IEnumerable<string> referenced = XElement.Load(path).Descendants()
            .Where(element => element.Name.LocalName == "HintPath").Select(hint => hint.Value.Split('\\')[^3]);
        string version = XElement.Load(Path.Combine(Root, "firmware/Nano/CoreLibrary.props"))
            .Descendants("NanoCoreLibraryVersion").Single().Value;

        CollectionAssert.AreEquivalent(packages, referenced.ToArray());
        Assert.Contains($"nanoFramework.CoreLibrary.{version}", packages);
        Assert.Contains(project.Replace('/', '\\'), File.ReadAllText(Path.Combine(Root, "nfproj.sln")));
    }

    [TestMethod]
    [DataRow("Board", App)]
    [DataRow("BoardSelfTest", SelfTest)]
    public void Each_board_configuration_builds_and_deploys_its_own_application_alone(string name, string project)
    {
        string id = XElement.Load(Path.Combine(Root, project)).Descendants()
            .Single(element => element.Name.LocalName == "ProjectGuid").Value;
        string[] lines =
            [.. File.ReadLines(Path.Combine(Root, "nfproj.sln")).Select(line => line.Split(" = ")[0].Trim())];

        Assert.Contains($"{name}|Any CPU", lines);
        CollectionAssert.AreEquivalent(
            new[] { $"{id}.{name}|Any CPU.Build.0", $"{id}.{name}|Any CPU.Deploy.0" },
            Array.FindAll(lines, line => line.Contains($".{name}|", StringComparison.Ordinal) && line[^1] == '0'));
    }

    [TestMethod]
    public void The_application_with_its_board_layer_keeps_to_what_nanoCLR_runs()
    {
        using var scratch = new ScratchFolder();
        string mscorlib = Path.Combine(AppContext.BaseDirectory, "Nano", "mscorlib.dll");
        var options = new CSharpParseOptions(LanguageVersion.CSharp9, preprocessorSymbols: ["NANOFRAMEWORK_1_0"]);
        EmitResult emitted = CSharpCompilation.Create(
            "App",
            AppSources.Value.Select(File.ReadAllText).Append(Libraries)
                .Select(text => CSharpSyntaxTree.ParseText(text, options)),
            [MetadataReference.CreateFromFile(mscorlib)],
            new(OutputKind.ConsoleApplication, optimizationLevel: OptimizationLevel.Release))
            .Emit(scratch.PathOf("App.dll"));
        using var findings = new StringWriter();

        Assert.IsTrue(emitted.Success, string.Join('\n', emitted.Diagnostics.Where(found => found.WarningLevel == 0)));
        int exitCode = NanoTiva.NanoCheck.Program.Run([scratch.PathOf("App.dll"), mscorlib], findings);
        Assert.AreEqual(0, exitCode, findings.ToString());
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "nfproj.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);

    // MSBuild itself is asked, so that wildcards, imports and conditions count as they do in a build.
    private static string[] Sources(string project)
    {
        using var msbuild = ChildProcess.Dotnet("msbuild", Path.Combine(Root, project), "-getItem:Compile");
        msbuild.AssertExits(0);
        JsonArray items = JsonNode.Parse(msbuild.Text)!["Items"]!["Compile"]!.AsArray();
        return [.. items.Select(item => (string)item!["FullPath"]!)];
    }
}
