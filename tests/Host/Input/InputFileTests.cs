using System.Globalization;
using NanoTiva.Host.Input;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class InputFileTests
{
    [TestMethod]
    public void What_is_not_a_text_file_is_refused_with_the_cause()
    {
        using var folder = new ScratchFolder();
        foreach ((string path, string cause) in new[]
        {
            (folder.PathOf("absent.csv"), "there is no file"),
            ("", "there is no file"),
            (folder.Path, "is a folder"),
            (folder.Write("book.xlsx", [0x50, 0x4B, 3, 4, 20, 0]), "Save the sheet as CSV"),
            (folder.Write("case.gz", [0x1F, 0x8B, 8, 0, 0]), "binary data"),
            (folder.Write("large.csv", new byte[(1 << 20) + 1]), "larger than 1 MB"),
        })
        {
            Assert.Contains(cause, Assert.ThrowsExactly<BadInputException>(() => InputFile.ReadText(path, 1)).Message);
        }
    }

    [TestMethod]
    [DataRow("1.5", DecimalMarks.None, 1.5)]
    [DataRow("1,5", DecimalMarks.None, 1.5)]
    [DataRow("1.234", DecimalMarks.None, 1.234)]
    [DataRow("1,234", DecimalMarks.Comma, 1.234)]
    [DataRow("0,125", DecimalMarks.Point, 0.125)]
    [DataRow("1,200.5", DecimalMarks.None, 1200.5)]
    [DataRow("1.200,5", DecimalMarks.None, 1200.5)]
    [DataRow("1 200,5", DecimalMarks.None, 1200.5)]
    [DataRow("1\u202F200", DecimalMarks.None, 1200.0)]
    [DataRow("-1'200.5", DecimalMarks.Comma, -1200.5)]
    [DataRow("1.200.300", DecimalMarks.None, 1_200_300.0)]
    [DataRow("９２．５", DecimalMarks.None, 92.5)]
    [DataRow("\u22122,5E-1", DecimalMarks.None, -0.25)]
    public void Numbers_are_read_alike_in_any_locale(string text, DecimalMarks marks, double expected)
    {
        var continental = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (continental.NumberFormat.NumberDecimalSeparator, continental.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo usual = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = continental;
        try
        {
            Assert.AreEqual(expected, NumberText.Parse(text, marks));
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [TestMethod]
    [DataRow("1,200")]
    [DataRow("1,20,5")]
    [DataRow("1.200.5")]
    [DataRow("12 5")]
    [DataRow("1,200,5")]
    public void A_number_that_could_be_two_things_is_refused(string text) =>
        Assert.Contains(text, Assert.ThrowsExactly<BadInputException>(() => NumberText.Parse(text)).Message);

    [TestMethod]
    public void A_day_long_recording_keeps_its_empty_cells_and_lines()
    {
        string text = "Export\nTime;BIS/BIS\n"
            + string.Concat(Enumerable.Range(0, 86_401).Select(t => t % 2 == 0 ? $"{t};45,5\n" : $"{t};\n"));
        var table = Table.Parse(text, "day.csv", ["time", "BIS/BIS"]);
        (int time, int bis) = (table.Require(null, "time"), table.Require(null, "bis", "bis/bis"));
        var rows = table.Rows.Select(row => (row.Place.Line, row.Number(time), row.Number(bis))).ToList();
        Assert.HasCount(86_401, rows);
        Assert.AreEqual((86_402, 86_399.0, null), rows[^2]);
        Assert.AreEqual((86_403, 86_400.0, 45.5), rows[^1]);
    }
}
