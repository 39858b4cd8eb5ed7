using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class ExpectationTests
{
    // Four seconds at 2 mg/s and 3 µg/s.
    private static readonly TraceRow[] Rows =
    [
        .. new[] { 95.0, 62, 50, 38, 45 }.Select((bis, time) => default(TraceRow) with
        {
            TimeSeconds = time,
            BisTrue = bis,
            Propofol = default(DrugSample) with { Rate = 2 },
            Remifentanil = default(DrugSample) with { Rate = 3 },
        }),
    ];

    [TestMethod]
    public void A_case_on_every_bound_passes() => Assert.IsEmpty(Check(
        "after_s = 1, bis_min = 38, bis_max = 62, min_in_range_percent = 50, "
        + "max_propofol_mg = 8, max_remifentanil_ug = 12"));

    [TestMethod]
    [DataRow("bis_min = 40", "BIS fell to 38 at 3 s; the least is 40.")]
    [DataRow("after_s = 1, bis_max = 60", "BIS was 62 at 1 s; the most is 60.")]
    [DataRow("min_in_range_percent = 41", "BIS was from 40 to 60 for 40 % of the time; the least is 41 %.")]
    [DataRow("max_propofol_mg = 7.9", "The pump gave 8 mg of propofol; the most is 7.9.")]
    [DataRow("max_remifentanil_ug = 11", "The pump gave 12 µg of remifentanil; the most is 11.")]
    [DataRow("after_s = 5, bis_min = 0", "The case has no true BIS to judge from 5 s on.")]
    public void Each_failure_is_put_in_words(string keys, string failure) =>
        Assert.AreEqual(failure, Check(keys).Single());

    private static string[] Check(string keys) =>
        ScenarioFile.Parse($"expect = {{ {keys} }}", "case.toml").Expect.Judge(Rows).Problems();
}
