using NanoTiva.Firmware.Board;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class ClockTests
{
    [TestMethod]
    public void Time_goes_on_from_where_it_was_when_the_tick_count_steps_back()
    {
        var clock = new ListedTicks(new([1000, 1010, 5, 25]));

        long[] times = [clock.NowMs(), clock.NowMs(), clock.NowMs(), clock.NowMs()];

        CollectionAssert.AreEqual((long[])[1000, 1010, 1010, 1030], times);
    }

    private sealed class ListedTicks(Queue<long> ticks) : Clock
    {
        protected override long TickMs() => ticks.Dequeue();
    }
}
