using NanoTiva.Host.Setup;

namespace NanoTiva.Tests.Host;

/// <summary>Which form of a model a case gets, and whom a model or a table cannot describe.</summary>
[TestClass]
internal sealed class ModelChoiceTests
{
    private const string Woman = "[patient]\nsex = 'female'\nage = 50\nheight_cm = 150\n";
    private const string Bolus = "[[event]]\nat_s = 5\nkind = 'bolus'\nremifentanil_ug = 50\n";

    // Eleveld's Cl1 for a woman of 70 kg is 2.1002 L/min, times exp(−0.00285709·age) with an opioid.
    [TestMethod]
    [DataRow("", "ratio = 2", "", 1.8206)]
    [DataRow("", "ratio = 0", "", 2.1002)]
    [DataRow("", "ratio = 0", Bolus, 1.8206)]
    [DataRow("propofol_model = 'eleveld-opioid'", "ratio = 0", "", 1.8206)]
    [DataRow("propofol_model = 'eleveld-no-opioid'", "ratio = 2", "", 2.1002)]
    public void Patient_and_plan_have_the_opioid_form_only_if_one_can_be_given(
        string model, string preference, string events, double clearance)
    {
        Scenario scenario =
            ScenarioFile.Parse($"{Woman}weight_kg = 70\n{model}\n[preference]\n{preference}\n{events}", "case.toml");
        Subject subject = scenario.SubjectFor();
        PlanSettings settings = scenario.SettingsFor(scenario.Controller, subject.Demographics);
        Assert.AreEqual(clearance, subject.Propofol.Cl1, 1e-4);
        Assert.AreEqual(subject.Propofol, KineticModels.Propofol(settings.PropofolModel, subject.Demographics));
    }

    [TestMethod]
    [DataRow("[mpc]\npropofol_model = 'schnider'")]
    [DataRow("remifentanil_model = 'minto'\n[mpc]\nremifentanil_model = 'eleveld'")]
    public void Lean_body_mass_is_flagged_past_its_turning_point_and_refused_below_zero(string models)
    {
        CliResult Check(int kg) => Scenarios("--check", $"controller = 'pid'\n{Woman}weight_kg = {kg}\n{models}");
        Assert.AreEqual("", Check(81).AssertDone().Error);
        Assert.Contains("turning point of James's lean body mass, a BMI of 36.1", Check(82).AssertDone().Error);
        Check(170).AssertRefused("James's lean body mass is -8.2 kg");
    }

    [TestMethod]
    public void Unusable_rows_are_refused_or_else_skipped_and_listed()
    {
        const string table =
            "caseid,age,sex,height,weight,dx\n1,61,M,171,74,a\n2,7,F,121,23,b\n3,>89,F,150,50,c\n4,47,F,159,58,d\n"
            + "5,50,M,,80,e\n6,50,M,180,80,f,g\n";
        Scenarios("--population", table).AssertRefused("Unusable rows: 4 of 6. To leave them out, give --skip");
        CliResult skipped = Scenarios("--population", table, "--skip-unusable").AssertDone();
        Assert.AreEqual(
            "simulated 1: man, 61 y, 171 cm, 74 kg\nsimulated 4: woman, 47 y, 159 cm, 58 kg\n",
            skipped.Output.ReplaceLineEndings("\n"));
        string[] said =
            ["line 3, age", "line 4, age", "line 6, height", "line 7: the row has 7", "Read 2 rows of caseid, age"];
        Array.ForEach(said, cause => Assert.Contains(cause, skipped.Error));
    }

    private static CliResult Scenarios(string option, string text, params string[] more)
    {
        using var folder = new ScratchFolder();
        return CliResult.Of(["scenarios", option, folder.Write("file", text), .. more]);
    }
}
