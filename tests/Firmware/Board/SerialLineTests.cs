using NanoTiva.Firmware.Board;
using NanoTiva.Firmware.Devices;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Tests.Firmware;

[TestClass]
[OSCondition(OperatingSystems.Linux)]
internal sealed class SerialLineTests
{
    private static readonly byte[] EveryByte = [.. Enumerable.Range(0, 256).Select(value => (byte)value)];

    [TestMethod]
    public void Every_byte_value_crosses_unchanged_in_both_directions()
    {
        using var pty = new Pty();
        using var line = new SerialLine(pty.Device, 57600, new Clock());
        Assert.IsNull(line.Open());

        Assert.AreEqual(0, line.Read(new byte[8], 0, 8));
        AssertCarries(pty, line);
        AssertCarries(line, pty);
    }

    [TestMethod]
    public void A_port_that_goes_is_silent_and_is_opened_again_when_it_returns()
    {
        using var scratch = new ScratchFolder();
        string name = scratch.PathOf("adapter");
        using var first = new Pty(name);
        using var line = HostPort.Open("--bis", name, 19200);

        first.Dispose();
        line.Write(EveryByte, 0, 8);
        Eventually(() => line.Read(new byte[8], 0, 8) == 0 && !line.IsOpen);
        Assert.Contains("has gone", line.TakeNews()!);

        using var second = new Pty(name);
        Eventually(() => line.Read(new byte[8], 0, 8) == 0 && line.IsOpen);
        Assert.Contains("is back", line.TakeNews()!);
        AssertCarries(line, second);
    }

    [TestMethod]
    public void A_line_that_takes_no_more_bytes_is_closed_instead_of_holding_the_loop()
    {
        using var pty = new Pty();
        using var line = new SerialLine(pty.Device, 19200, new Clock());
        Assert.IsNull(line.Open());

        for (int writes = 0; writes < 4096 && line.IsOpen; writes++)
        {
            line.Write(EveryByte, 0, EveryByte.Length);
        }

        Assert.IsFalse(line.IsOpen);
    }

    [TestMethod]
    [DataRow(true, false, 3)]
    [DataRow(true, true, 1)]
    [DataRow(false, false, 1)]
    public void A_device_s_port_is_opened_again_after_each_15_s_without_an_answer(bool device, bool answers, int opens)
    {
        using var pty = new Pty();
        var clock = new RigClock();
        using var line = new CountingLine(pty.Device, clock) { LeadsToDevice = device };
        Assert.IsNull(line.Open());

        for (int second = 0; second < 40; second += 5)
        {
            line.Write(EveryByte, 0, 1);
            Eventually(() => pty.Read(new byte[8], 0, 8) > 0);
            if (answers)
            {
                AssertCarries(pty, line);
            }

            clock.Sleep(5000);
        }

        Assert.AreEqual(opens, line.Opens);
        AssertCarries(pty, line);
    }

    private static void Eventually(Func<bool> condition) =>
        Assert.IsTrue(SpinWait.SpinUntil(condition, TimeSpan.FromSeconds(30)));

    private static void AssertCarries(IBytePort from, IBytePort to)
    {
        byte[] received = new byte[EveryByte.Length];
        int count = 0;
        from.Write(EveryByte, 0, EveryByte.Length);
        Eventually(() => (count += to.Read(received, count, Math.Min(50, received.Length - count))) == received.Length);
        CollectionAssert.AreEqual(EveryByte, received);
    }

    private sealed class CountingLine(string name, Clock clock) : SerialLine(name, 19200, clock)
    {
        public int Opens { get; private set; }

        protected override void Claim() => Opens++;
    }
}
