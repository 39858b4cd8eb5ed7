using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Input;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class AlarmTableTests
{
    [TestMethod]
    public void Each_alarm_has_a_row_of_its_own_name()
    {
        foreach (Alarms alarm in Enum.GetValues<Alarms>().Except([Alarms.None]))
        {
            Assert.AreEqual(Words.Of(alarm), AlarmTable.Names[int.TrailingZeroCount((int)alarm)]);
        }
    }

    [TestMethod]
    public void The_manual_gives_every_row_as_the_firmware_has_it()
    {
        var rows = new ManualRows();
        AlarmTable.List(rows);
        string folder = AppContext.BaseDirectory;
        while (!Directory.Exists(Path.Combine(folder, "docs")))
        {
            folder = Path.GetDirectoryName(folder)!;
        }

        string[] missing = [.. rows.Lines.Except(File.ReadLines(Path.Combine(folder, "docs", "alarms.md")))];

        Assert.IsEmpty(missing, $"docs/alarms.md should have these rows:\n{string.Join('\n', missing)}");
    }

    [TestMethod]
    public void An_acknowledged_alarm_stays_quiet_unless_it_is_high_or_comes_back()
    {
        var board = new AlarmBoard();
        const Alarms both = Alarms.Emg | Alarms.BisHigh;

        Assert.AreEqual(AlarmPriority.None, board.Update(both, 0, acknowledged: true));
        Assert.AreEqual(AlarmPriority.None, board.Update(both, 119, false));
        Assert.AreEqual(AlarmPriority.High, board.Update(both, 1, false));
        Assert.AreEqual(AlarmPriority.None, board.Update(Alarms.Emg, 1, false));
        Assert.AreEqual(AlarmPriority.None, board.Update(Alarms.None, 1, false));
        Assert.AreEqual(AlarmPriority.Low, board.Update(Alarms.Emg, 1, false));
    }

    private sealed class ManualRows : IAlarmRows
    {
        public List<string> Lines { get; } = [];

        public void Add(
            Alarms alarm, string name, AlarmPriority priority, int delaySeconds, string meaning, string condition,
            string clears, string advice)
        {
            string delay = delaySeconds == 0 ? "None" : FormattableString.Invariant($"{delaySeconds} s");
            string line = $"| `{name}` | {priority} | {condition} | {delay} | {clears} | {advice} |";
            Lines.Add(System.Text.RegularExpressions.Regex.Replace(line, @"(?<= )'([^']+)'", "`$1`"));
        }
    }
}
