using System.Globalization;
using NanoTiva.Benchmarks;
using NanoTiva.Qp;

namespace NanoTiva.Tests.Tools;

[TestClass]
internal sealed class PaperQpsTests
{
    [TestMethod]
    public void The_timed_QPs_are_those_of_the_papers_run()
    {
        var run = new PaperRun();
        List<ReferenceData.Row> reference = ReferenceData.Read("paper-run.csv");

        Assert.HasCount(reference.Count, run.Inputs);
        foreach ((ReferenceData.Row row, double[] inputs) in reference.Zip(run.Inputs))
        {
            foreach ((string state, double value) in ((string[])["p1", "p4", "r1", "r4"]).Zip(inputs))
            {
                Assert.AreEqual(row.Number(state), value, 1e-5);
            }
        }
    }

    [TestMethod]
    public void The_exported_files_alone_give_the_exported_solutions()
    {
        using var folder = new ScratchFolder();
        new PaperQps(new PaperRun()).Write(folder.Path);
        double[][] Read(string name) =>
        [
            .. File.ReadLines(folder.PathOf(name + ".csv"))
                .Select(line => line.Split(',').Select(x => double.Parse(x, CultureInfo.InvariantCulture)).ToArray()),
        ];
        double[][] f = Read("f"), lower = Read("lower"), upper = Read("upper"), solutions = Read("solution");
        IEnumerable<double[]> identity =
            Enumerable.Range(0, 50).Select(i => Enumerable.Range(0, 50).Select(j => i == j ? 1.0 : 0).ToArray());
        var qp = new DenseQp(Read("H"), [.. identity, .. Read("A")]);

        Assert.HasCount(121, solutions);
        foreach ((int step, double[] exported) in solutions.Index())
        {
            var z = new double[50];
            Assert.AreEqual(QpStatus.Optimal, qp.Solve(f[step], lower[step], upper[step], z));
            Assert.IsLessThan(1e-7, z.Zip(exported, (a, b) => Math.Abs(a - b)).Max());
        }
    }
}
