using CsCheck;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class ScenarioFileTests
{
    private static IEnumerable<(string, ScenarioEvent)> Events =>
    [
        ("kind = 'target'\nbis = 40", new TargetEvent(9, 40)),
        ("kind = 'stimulus'\nbis = -5\nfor_s = 30", new StimulusEvent(9, ForSeconds: 30, Bis: -5)),
        ("kind = 'bolus'\npropofol_mg = 100", new BolusEvent(9, 100, 0, Announced: false)),
        ("kind = 'bolus'\nremifentanil_ug = 50\nannounced = true", new BolusEvent(9, 0, 50, Announced: true)),
        ("kind = 'Signal_Loss'\nfor_s = 30", new SignalLossEvent(9, 30)),
        ("kind = 'occlusion'\npump = 'remifentanil'\nfor_s = 5", new OcclusionEvent(9, 5, PumpName.Remifentanil)),
        ("kind = 'line-noise'\nbyte_error_rate = 0,002\nfor_s = 5", new LineNoiseEvent(9, 5, ByteErrorRate: 0.002)),
    ];

    [TestMethod]
    public void An_empty_file_is_the_papers_nominal_patient_with_a_perfect_monitor()
    {
        Scenario scenario = Parse("");
        Subject subject = scenario.SubjectFor();
        Assert.AreEqual(new Demographics(Sex.Female, 56, 180, 92), subject.Demographics);
        Assert.AreEqual(9.11794, subject.Remifentanil.V2, 1e-5);
        Assert.AreEqual(ResponseSurface.Bouillon, subject.Response);
        Assert.AreEqual((2400, ControllerKind.Clinical), (scenario.DurationSeconds, scenario.Controller));
        Assert.AreEqual((NoiseModel.None, 0, 0), (scenario.Noise, scenario.DelaySeconds, scenario.Events.Count));
    }

    [TestMethod]
    public void Every_choice_reaches_the_plans_settings()
    {
        Scenario scenario = Parse("""
            target = 45
            patient.propofol_model = "schnider"
            monitor = { protocol = "ascii", accept_simulator_sensor = true }
            [limits]
            propofol_ce = "off"
            remifentanil_ce = 9
            propofol_mg_s = 3
            remifentanil_ug_s = 7
            [preference]
            propofol_price_per_mg = 0.02
            remifentanil_price_per_ug = 0.005
            remifentanil_ce = 2
            [mpc]
            horizon = 12
            period_s = 4
            assumed_delay_s = 15
            q = [1, 2, 3, 4.5]
            r = [5, 6]
            remifentanil_model = "minto"
            [pump.propofol]
            mg_per_ml = 10
            syringe_ml = 20
            bore_mm = 19.05
            [pump.remifentanil]
            ug_per_ml = 40
            address = 1
            """);
        PlanSettings s = scenario.SettingsFor(ControllerKind.Clinical, Demographics.Paper);
        (DrugSettings p, DrugSettings r) = (s.Propofol, s.Remifentanil);
        Assert.AreEqual((45, 12, 4, 15), (s.TargetBis, s.Horizon, s.PeriodSeconds, s.AssumedDelaySeconds));
        Assert.AreEqual((PropofolModel.Schnider, RemifentanilModel.Minto), (s.PropofolModel, s.RemifentanilModel));
        Assert.AreEqual((MonitorProtocol.Ascii, true), (s.Monitor, s.AcceptSimulatorSensor));
        Assert.AreEqual((PreferenceKind.Cost, 2, 0.02, 0.005), (s.Preference, s.RemifentanilCe, p.Price, r.Price));
        Assert.AreEqual((null, 9, 3, 7), (p.CeilingCe, r.CeilingCe, p.MaxRatePerSecond, r.MaxRatePerSecond));
        Assert.AreEqual((1, 2, 3, 4.5), (p.PlasmaWeight, p.EffectWeight, r.PlasmaWeight, r.EffectWeight));
        Assert.AreEqual((5, 6, 10, 40), (p.RateWeight, r.RateWeight, p.AmountPerMl, r.AmountPerMl));
        Assert.AreEqual((20, 19.05, 0, 1), (p.SyringeMl, p.BoreMm, p.PumpAddress, r.PumpAddress));
    }

    [TestMethod]
    public void The_simulated_truth_never_reaches_the_controller()
    {
        Scenario truth = Parse("""
            stimulation = "realistic-2"
            population = "thirteen"
            seed = 9
            patient = { varied = true, c50p = 2, propofol_v1 = 3, surface = "greco", beta = 2 }
            monitor = { noise = "pas2", delay_s = 47 }
            event = [{ at_s = 5, kind = "stimulus", bis = 20, for_s = 9 }]
            """);
        foreach (ControllerKind controller in NamedController.BuiltIn)
        {
            Assert.AreEqual(
                Tunings.For(controller, Demographics.Paper), truth.SettingsFor(controller, Demographics.Paper));
        }
    }

    [TestMethod]
    public void A_stated_parameter_is_not_varied()
    {
        ResponseSurface response =
            Parse("[Patient]\nVaried = TRUE\nC50P = 3,5 # µg/mL\nsurface = 'Greco'\nbeta = 15").SubjectFor().Response;
        Assert.AreEqual((3.5, 15, InteractionForm.Greco), (response.C50Propofol, response.Beta, response.Form));
        Assert.AreNotEqual(1.43, response.Gamma);
    }

    [TestMethod]
    [DataRow("ratio = 3", PreferenceKind.Ratio)]
    [DataRow("remifentanil_ce = 4", PreferenceKind.Remifentanil)]
    [DataRow("kind = 'remifentanil'\nremifentanil_ce = 4\nratio = 3", PreferenceKind.Remifentanil)]
    public void The_preference_follows_from_the_values_given(string keys, PreferenceKind kind) =>
        Assert.AreEqual(kind, Parse("[preference]\n" + keys).Choices.Preference);

    [TestMethod]
    public void The_PID_follows_a_ratio_stated_beside_another_preference()
    {
        PlanSettings settings = Parse("preference = { kind = 'remifentanil', remifentanil_ce = 4, ratio = 3 }")
            .SettingsFor(ControllerKind.Pid, Demographics.Paper);
        Assert.AreEqual((PreferenceKind.Ratio, 3), (settings.Preference, settings.Ratio));
    }

    [TestMethod]
    [DynamicData(nameof(Events))]
    public void Events_keep_their_values_and_are_put_in_order(string keys, ScenarioEvent expected) =>
        Assert.AreSequenceEqual(
            [expected, new StopEvent(20)],
            Parse($"[[event]]\nat_s = 20\nkind = 'stop'\n[[event]]\nat_s = 9\n{keys}").Events);

    [TestMethod]
    [DataRow("\nminuts = 5", "line 2, minuts: unknown key. Did you mean 'minutes'?")]
    [DataRow("[patient]\nheight = 180", "line 2, patient.height: unknown key. Did you mean 'height_cm'?")]
    [DataRow("[patient]\nminutes = 5", "above the first [table]")]
    [DataRow("weight_kg = 70", "in the patient table")]
    [DataRow("[limit]\npropofol_ce = 5", "line 1, limit: unknown key. Did you mean 'limits'?")]
    [DataRow("[patient]\nheight_cm = 1.8", "line 2, patient.height_cm: height 1.8 looks like metres")]
    [DataRow("[patient]\nsex = 1", "line 2, patient.sex: sex '1' is ambiguous")]
    [DataRow("[patient]\nsex = female", "line 2: 'sex = female' is not valid TOML. Put text in straight quotes")]
    [DataRow("target = 29", "line 1, target: must be from 30 to 80")]
    [DataRow("target = nan", "must be a finite number")]
    [DataRow("target = '50'", "no quotes")]
    [DataRow("target = 50\nTarget = 40", "line 2, Target: it is already given on line 1")]
    [DataRow("target = 50\ntarget = 40", "line 2")]
    [DataRow("minutes = 1441", "must be from 0.1 to 1440")]
    [DataRow("minutes = 1,200", "line 1, minutes: '1,200' is ambiguous")]
    [DataRow("seed = 1.5", "must be a whole number")]
    [DataRow("controller = 'clincal'", "Did you mean 'clinical'?")]
    [DataRow("[mpc]\nhorizon = 500", "line 2, mpc.horizon: the horizon must be from")]
    [DataRow("[limits]\npropofol_ce = 0", "line 2, limits.propofol_ce: the propofol ceiling must be from")]
    [DataRow("limits.remifentanil_ce = 5\npreference.remifentanil_ce = 6", "line 2, preference.remifentanil_ce")]
    [DataRow("[mpc]\nq = [1, 2]", "line 2, mpc.q: must be 4 numbers")]
    [DataRow("[pump.propofol]\nsyringe_ml = 20", "line 1, pump.propofol: 'bore_mm' is missing")]
    [DataRow("[preference]\nratio = 2\nremifentanil_ce = 4", "two preferences")]
    [DataRow("[preference]\npropofol_price_per_mg = 1", "'remifentanil_price_per_ug' is missing")]
    [DataRow("[event]\nat_s = 1", "[[event]]")]
    [DataRow("\n[[event]]\nkind = 'stop'", "line 2, event: 'at_s' is missing")]
    [DataRow("[[event]]\nat_s = -1\nkind = 'stop'", "line 2, event.at_s: must be from 0")]
    [DataRow("[[event]]\nat_s = 1\nkind = 'oclusion'", "Did you mean 'occlusion'?")]
    [DataRow("[[event]]\nat_s = 1\nkind = 'signal-loss'\nfor = 5", "event.for: unknown key. Did you mean 'for_s'?")]
    [DataRow("[[event]]\nat_s = 1\nkind = 'stop'\nfor_s = 5", "line 4, event.for_s: unknown key")]
    [DataRow("[[event]]\nat_s = 1\nkind = 'bolus'", "a bolus needs")]
    [DataRow("population = 'absent.csv'", "line 1, population: there is no file")]
    public void A_mistake_is_refused_with_its_line_and_key(string text, string cause)
    {
        string message = Assert.ThrowsExactly<BadInputException>(() => Parse(text)).Message;
        Assert.StartsWith("case.toml", message);
        Assert.Contains(cause, message);
    }

    [TestMethod]
    [DataRow("a = ", "[")]
    [DataRow("a = ", "{a=")]
    [DataRow("", "a.")]
    public void Endless_nesting_is_refused(string start, string repeated) => Assert.ThrowsExactly<BadInputException>(
        () => Parse(start + string.Concat(Enumerable.Repeat(repeated, 20_000)) + "a = 1"));

    [TestMethod]
    public void A_damaged_file_is_read_or_refused_and_nothing_else()
    {
        string text = BuiltInScenarios.Text("surgery").Replace("\n# ", "\n");
        var edits = Gen.Select(Gen.Int[0, text.Length - 9], Gen.Int[0, 8], Gen.Char["[]{}=\"'.,#\n\\-0e "]);
        var random = new PCG(1, 1);
        int refused = 0;
        for (int i = 0; i < 1500; i++)
        {
            (int at, int cut, char put) = edits.Generate(random, null, out _);
            try
            {
                Parse(text[..at] + put + text[(at + cut)..]);
            }
            catch (BadInputException)
            {
                refused++;
            }
        }

        Assert.IsInRange(300, 1400, refused);
    }

    [TestMethod]
    public void A_population_is_looked_for_beside_its_scenario()
    {
        using var folder = new ScratchFolder();
        string patients = folder.Write("ward.csv", "sex,age,height_cm,weight_kg\nm,30,170,70");
        string file = folder.Write("case.toml", "population = 'ward.csv'");
        Scenario scenario = ScenarioFile.Read(file);
        Assert.AreEqual(new Demographics(Sex.Male, 30, 170, 70), scenario.SubjectFor().Demographics);
        Assert.AreSequenceEqual([file, patients], scenario.InputFiles);
    }

    private static Scenario Parse(string text) => ScenarioFile.Parse(text, "case.toml");
}
