using System.Globalization;
using System.Runtime.InteropServices;
using NanoTiva.Host.Commands;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class LaptopTests
{
    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public void The_clock_is_the_kernel_s_uptime_which_counts_sleep()
    {
        static double UptimeMs() =>
            1000 * double.Parse(File.ReadAllText("/proc/uptime").Split(' ')[0], CultureInfo.InvariantCulture);

        (double before, double now, double after) = (UptimeMs(), new ComputerClock().NowMs(), UptimeMs());

        // The file has hundredths of a second.
        Assert.IsInRange(before - 1, after + 10, now);
    }

    [TestMethod]
    public void The_handler_for_a_closed_window_returns_only_once_the_pumps_have_been_stopped()
    {
        var signals = new EndSignals();
        var handler = new Thread(() => signals.Catch(new PosixSignalContext(PosixSignal.SIGHUP)));
        handler.Start();

        Assert.IsTrue(SpinWait.SpinUntil(() => signals.Requested, TimeSpan.FromMinutes(1)));
        Assert.IsFalse(handler.Join(100));
        signals.Dispose();
        handler.Join();
    }
}
