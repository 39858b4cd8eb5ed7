using System.Text.RegularExpressions;
using NanoTiva.Firmware;
using NanoTiva.Host.Commands;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class PlanCommandTests : IDisposable
{
    private const string Man = "--sex male --age 40 --height 175 --weight 80";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestMethod]
    public void A_plan_is_written_for_the_patient_and_scenario_and_described_again()
    {
        folder.Write("s.toml", "limits.propofol_ce = 6\npump.remifentanil = { ug_per_ml = 40, address = 1 }");
        Run($"{Man} --scenario ~s.toml --controller benchmark --target 45 --out ~a.plan").AssertDone();
        var plan = Plan.FromBytes(File.ReadAllBytes(folder.PathOf("a.plan")));
        Assert.AreEqual((ControllerKind.Benchmark, 45, 80), (plan.Controller, plan.TargetBis, plan.WeightKg));

        string shown = Run("--show ~a.plan").AssertDone().Output;
        Assert.Contains("man, 40 y, 175 cm, 80 kg", shown);
        Assert.Contains("propofol limits: 6.67 mg/s, ceiling 6 µg/mL", shown);
        Assert.Contains("remifentanil pump: address 1, 40 µg/mL", shown);
    }

    [TestMethod]
    public void The_source_holds_the_plans_bytes()
    {
        Run($"{Man} --out ~a.plan --csharp ~a.cs").AssertDone();
        string hex = string.Concat(
            Regex.Matches(File.ReadAllText(folder.PathOf("a.cs")), "0x(..),").Select(match => match.Groups[1].Value));
        Assert.AreEqual(Convert.ToHexString(File.ReadAllBytes(folder.PathOf("a.plan"))), hex);
    }

    [TestMethod]
    [DataRow("--sex male --age 40 --out ~old.plan", "Add --height, --weight")]
    [DataRow("--scenario thirteen --out ~old.plan", "the patient is incomplete")]
    [DataRow(Man, "--out FILE")]
    [DataRow("--sex female --age 85 --height 150 --weight 45 --controller paper --out ~new.plan", "infeasible")]
    [DataRow(Man + " --out ~old.plan --csharp ~old.plan", "would overwrite")]
    [DataRow(Man + " --out ~new.plan --csharp ~new.plan", "would overwrite")]
    [DataRow(Man + " --out ~s.toml", "s.toml is not a plan that NanoTiva wrote")]
    [DataRow(Man + " --out ~new.plan --csharp ~s.toml", "s.toml is not a plan's source that NanoTiva wrote")]
    [DataRow("--scenario ~s.toml --out ~s.toml", "would overwrite")]
    [DataRow("--show ~old.plan", "Make it again")]
    [DataRow("--show ~absent.plan", "there is no file")]
    [DataRow("--show ~old.plan --age 40", "takes no --age")]
    public void A_refusal_names_its_cause_and_changes_no_file(string line, string cause)
    {
        string[] files = [folder.Write("old.plan", "minutes = 5"), folder.Write("s.toml", "minutes = 5")];
        Run(line).AssertRefused(cause);
        Assert.AreSequenceEqual(files, Directory.GetFiles(folder.Path).Order());
        Assert.IsTrue(files.All(file => File.ReadAllText(file) == "minutes = 5"));
    }

    [TestMethod]
    public void A_plan_replaces_an_earlier_plan_but_never_a_case_log()
    {
        foreach (string name in (string[])["format-1.plan", "format-1.log"])
        {
            File.Copy(Path.Combine(AppContext.BaseDirectory, "Data", name), folder.PathOf(name));
        }

        byte[] log = File.ReadAllBytes(folder.PathOf("format-1.log"));
        Run($"{Man} --out ~format-1.log").AssertRefused("would be lost");
        Assert.AreSequenceEqual(log, File.ReadAllBytes(folder.PathOf("format-1.log")));

        Run($"{Man} --controller pid --out ~format-1.plan --csharp ~a.cs").AssertDone();
        Run($"{Man} --controller pid --target 45 --out ~format-1.plan --csharp ~a.cs").AssertDone();
        Assert.AreEqual(45, Plan.FromBytes(File.ReadAllBytes(folder.PathOf("format-1.plan"))).TargetBis);
    }

    [TestMethod]
    public void A_plan_beyond_the_runtimes_table_is_refused_as_source() => Assert.Contains(
        "can hold 57344", Assert.ThrowsExactly<BadInputException>(() => PlanSource.Write(new byte[57_345])).Message);

    // Maths libraries differ in the last digit, so the plans are compared by value and not by byte.
    [TestMethod]
    public void The_built_in_plan_is_current()
    {
        const string remedy = "Renew it: dotnet run --project host-sim -c Release -- plan "
            + "--sex female --age 56 --height 180 --weight 92 --csharp firmware/BuiltInPlan.cs";
        List<double> expected = Values.Of(PlanSynthesis.Make(Tunings.For(ControllerKind.Clinical, Demographics.Paper)));
        List<double> actual = [];
        try
        {
            actual = Values.Of(Plan.FromBytes(BuiltInPlan.Bytes()));
        }
        catch (PlanException e)
        {
            Assert.Fail($"{e.Message} {remedy}");
        }

        Assert.HasCount(expected.Count, actual, remedy);
        foreach ((double fresh, double stored) in expected.Zip(actual))
        {
            Assert.AreEqual(fresh, stored, 1e-7 * Math.Abs(fresh) + 1e-13, remedy);
        }
    }

    // A ~ stands for the test's folder.
    private CliResult Run(string line) =>
        CliResult.Of(["plan", .. line.Split(' ').Select(word => word[0] == '~' ? folder.PathOf(word[1..]) : word)]);

    private sealed class Values : PlanCodec
    {
        private readonly List<double> seen = [];

        public static List<double> Of(Plan plan)
        {
            var values = new Values();
            plan.Serialize(values);
            return values.seen;
        }

        protected override int SerializeByte(int value) => (int)SerializeDouble(value);

        protected override double SerializeDouble(double value)
        {
            seen.Add(value);
            return value;
        }
    }
}
