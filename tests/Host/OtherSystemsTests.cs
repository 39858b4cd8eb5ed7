using NanoTiva.Host.Results;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Tests.Host;

/// <summary>What must hold on Windows and macOS, as far as any system can check it.</summary>
[TestClass]
internal sealed class OtherSystemsTests
{
    [TestMethod]
    [DataRow("/dev/ttyUSB0", "/dev/ttyUSB1", "/dev/serial/by-id")]
    [DataRow("/dev/ttyACM0", "/dev/ttyACM1", "/dev/serial/by-id")]
    [DataRow("COM4", @"\\.\com12", "its own socket")]
    [DataRow("/dev/cu.usbserial-1410", "/dev/cu.usbserial-1420", "its own socket")]
    [DataRow("/dev/tty.SLAB_USBtoUART", "/dev/tty.wchusbserial3", "its own socket")]
    public void Port_names_that_can_swap_get_their_systems_advice(string first, string second, string advice) =>
        Assert.Contains(advice, AdapterNames.SwapWarning(first, second)!);

    [TestMethod]
    [DataRow("/dev/serial/by-id/usb-FTDI_A-if00-port0", "/dev/serial/by-id/usb-FTDI_B-if00-port0")]
    [DataRow("/dev/ttyS0", "/dev/ttyUSB0")]
    [DataRow("out/propofol", "out/remifentanil")]
    public void Steady_port_names_get_no_warning(string first, string second) =>
        Assert.IsNull(AdapterNames.SwapWarning(first, second));

    [TestMethod]
    [DataRow("run")]
    [DataRow("study")]
    [DataRow("campaign")]
    public void The_helps_examples_have_no_single_quotes_because_cmd_ignores_them(string command) =>
        Assert.DoesNotContain("'", CliResult.Of([command, "--help"]).AssertDone().Output.Split("Examples:")[1]);

    [TestMethod]
    [DataRow("mine=python3 mine.py", "\"mine=python3 mine.py\"")]
    [DataRow(@"C:\My cases\", @"""C:\My cases\\""")]
    [DataRow("a \"b\"", "\"a \"\"b\"\"\"")]
    public void A_command_to_paste_on_Windows_has_double_quotes(string word, string quoted) =>
        Assert.AreEqual(quoted, TerminalText.ShellWord(word, windows: true));
}
