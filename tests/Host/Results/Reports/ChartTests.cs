using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;
using OxyPlot;
using OxyPlot.Axes;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class ChartTests
{
    [TestMethod]
    public void DecimationKeepsOneSecondPeaksAndLongGaps()
    {
        static double Value(int t) =>
            t switch { 12_345 => 9, 20_001 => -9, > 5000 and < 5300 => double.NaN, _ => Math.Sin(t) };

        List<DataPoint> kept =
            Decimation.KeepExtremes(Enumerable.Range(0, 28_801).Select(t => new DataPoint(t, Value(t))));

        Assert.IsLessThanOrEqualTo(1600, kept.Count);
        Assert.Contains(new DataPoint(12_345, 9), kept);
        Assert.Contains(new DataPoint(20_001, -9), kept);
        Assert.Contains(point => double.IsNaN(point.Y), kept);
        Assert.AreEqual((0, 28_800), (kept[0].X, kept[^1].X));
    }

    [TestMethod]
    public void ABolusDoesNotFlattenTheMaintenanceRate()
    {
        var axis = (CompressedAxis)TimeChart.AxisFor("rate", usual: 0.15, peak: 6.67, least: 0.01);
        axis.GetTickValues(out IList<double> ticks, out _, out _);

        Assert.IsGreaterThan(0.2, axis.Compress(0.15) / axis.Maximum);
        Assert.IsLessThan(axis.Maximum, axis.Compress(6.67));
        Assert.AreEqual("0 0.1 0.3 1 3", string.Join(' ', ticks.Select(axis.LabelFormatter)));
        Assert.IsExactInstanceOfType<LinearAxis>(TimeChart.AxisFor("rate", usual: 0.15, peak: 0.4, least: 0.01));
    }

    [TestMethod]
    public void TheReferenceRunsSteadyInputsLieOnTheEquilibriumLine()
    {
        PlanSettings settings = Tunings.For(ControllerKind.Paper, Demographics.Paper) with
        {
            RemifentanilModel = RemifentanilModel.EleveldPas,
        };
        DataPoint alone = EquilibriumFigure.Intercepts(settings, 50);

        foreach (ReferenceData.Row row in ReferenceData.Read("paper-run.csv"))
        {
            Assert.AreEqual(1, row.Number("va_propofol") / alone.X + row.Number("va_remifentanil") / alone.Y, 1e-5);
        }
    }
}
