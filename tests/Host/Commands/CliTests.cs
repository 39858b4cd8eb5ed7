using System.CommandLine;
using NanoTiva.Host.Commands;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class CliTests
{
    [TestMethod]
    public void Options_override_the_scenario()
    {
        Scenario s = Resolve("case paper --sex male --weight 80,5 --controller PID --minutes 3 --seed 7 --target 45");
        Assert.AreEqual(new Demographics(Sex.Male, 56, 180, 80.5), s.SubjectFor().Demographics);
        Assert.AreEqual((ControllerKind.Pid, 180, 7, 45), (s.Controller.Kind, s.DurationSeconds, s.Seed, s.TargetBis));
        Assert.AreEqual(RemifentanilModel.EleveldPas, s.Patient.RemifentanilModel);
    }

    [TestMethod]
    public void One_patient_of_a_population_can_be_chosen() => Assert.AreEqual(
        new Demographics(Sex.Male, 37, 187, 75),
        Resolve("case --population thirteen --patient 7").SubjectFor().Demographics);

    [TestMethod]
    [DataRow("case --age 7", "age must be from 18 to 100 years, not 7")]
    [DataRow("case --age -40", "age must be from 18")]
    [DataRow("case --height 1.8", "looks like metres")]
    [DataRow("case --weight 900", "weight must be from 30")]
    [DataRow("case --weight NaN", "--weight: 'NaN' is not a number")]
    [DataRow("case --sex 0", "--sex: sex '0' is ambiguous")]
    [DataRow("case --target 81", "--target: the value must be from 30 to 80")]
    [DataRow("case --minutes 0", "--minutes")]
    [DataRow("case --seed 1.5", "--seed: must be a whole number")]
    [DataRow("case --controller mpc", "not one of clinical, benchmark, paper, pid")]
    [DataRow("case --minute 5", "unknown option '--minute'. Did you mean '--minutes'?")]
    [DataRow("case paper --wieght=70", "Did you mean '--weight'?")]
    [DataRow("case -x", "unknown option '-x'")]
    [DataRow("--frobnicate", "unknown option '--frobnicate'")]
    [DataRow("case --age", "--age")]
    [DataRow("case --age --weight 70", "--weight")]
    [DataRow("case --age 30 --age 40", "--age")]
    [DataRow("case paper extra", "extra")]
    [DataRow("case surgary", "Did you mean 'surgery'?")]
    [DataRow("case @absent.toml", "there is no file '@absent.toml'")]
    [DataRow("cases", "unknown command 'cases'. Did you mean 'case'?")]
    [DataRow("case thirteen --age 40", "comes from a population")]
    [DataRow("case thirteen --patient 14", "no patient '14'")]
    [DataRow("case --patient 0", "a number from 1")]
    public void Bad_input_exits_with_2_and_names_the_cause(string line, string cause) =>
        CliResult.Of(new CaseCommand(_ => { }), line.Split(' ')).AssertRefused(cause);

    [TestMethod]
    public void A_failed_write_exits_with_1_and_says_what_happened()
    {
        var full = new CaseCommand(_ => throw new AggregateException(new IOException("No space left on device")));
        CliResult result = CliResult.Of(full, "case");
        Assert.AreEqual(1, result.Code);
        Assert.AreEqual("nanotiva: reading or writing failed. No space left on device", result.Error.TrimEnd());
    }

    [TestMethod]
    public void An_event_after_the_end_draws_a_warning() => Assert.Contains(
        "ends at 300 s, before 'bolus 100 mg' at 900 s",
        CliResult.Of(new CaseCommand(_ => { }), "case", "bolus", "--minutes", "5").AssertDone().Error);

    [TestMethod]
    public void A_users_text_cannot_act_on_the_terminal()
    {
        using var folder = new ScratchFolder();
        string file = folder.Write("p.csv", "id,sex,age,height_cm,weight_kg,\e[2Jward\n\e[31mred,f,56,180,92");
        CliResult result = CliResult.Of("scenarios", "--population", file).AssertDone();
        Assert.Contains(@"\u001b[31mred", result.Output);
        Assert.Contains(@"\u001b[2Jward", result.Error);
    }

    [TestMethod]
    public void Help_is_plain_and_has_examples()
    {
        Assert.Contains("never for patients", CliResult.Of().AssertDone().Output);
        string help = CliResult.Of("scenarios", "--help").AssertDone().Output;
        Assert.Contains("nanotiva scenarios surgery > case.toml", help);
        Assert.DoesNotContain("\e", help, StringComparison.Ordinal);
        Assert.MatchesRegex(@"^\d+\.\d+\.\d+\s*$", CliResult.Of("--version").AssertDone().Output);
    }

    [TestMethod]
    public void Every_listed_scenario_can_be_printed_and_read_back()
    {
        using var folder = new ScratchFolder();
        string[] names = [.. CliResult.Of("scenarios").Output.TrimEnd().Split('\n').Select(line => line.Split(' ')[0])];
        Assert.AreSequenceEqual(BuiltInScenarios.Names, names);
        foreach (string name in names)
        {
            string file = folder.Write("copy.toml", CliResult.Of("scenarios", name).AssertDone().Output);
            Assert.AreEqual(
                CliResult.Of("scenarios", "--check", name), CliResult.Of("scenarios", "--check", file).AssertDone());
        }
    }

    private static Scenario Resolve(string line)
    {
        Scenario? resolved = null;
        CliResult.Of(new CaseCommand(scenario => resolved = scenario), line.Split(' ')).AssertDone();
        return resolved!;
    }

    private sealed class CaseCommand : CliCommand
    {
        private readonly ScenarioOptions options;
        private readonly Action<Scenario> use;

        public CaseCommand(Action<Scenario> use)
            : base("case", "Hands its scenario to the test") =>
            (options, this.use) = (ScenarioOptions.ForCase(this, "surgery"), use);

        protected override int Run(ParseResult line, TextWriter output, TextWriter error)
        {
            use(options.Resolve(line));
            return ExitCode.Done;
        }
    }
}
