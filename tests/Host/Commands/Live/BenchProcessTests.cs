using System.Globalization;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Tests.Host;

/// <summary>emulate and control as separate processes, in real time. They are judged by doses, not speed.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
internal sealed class BenchProcessTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    [TestMethod]
    public void The_loop_closes_over_ptys_survives_a_kill_and_ends_with_the_pumps_stopped()
    {
        string scenario = Prepare("minutes = 10");
        using var emulate = ChildProcess.Nanotiva("emulate", scenario, "--pty", "--out", scratch.Path);
        emulate.Await("^remifentanil: /dev/pts/");
        string[] ports = Ports("pty/bis", "pty/propofol", "pty/remifentanil");
        int seen;
        using (ChildProcess first = Start(ports))
        {
            // The end of its input is no stop.
            first.Input.Close();
            seen = emulate.Await("^[1-9]\\d s: .* propofol talking, infusing");
            first.Signal("KILL");
        }

        seen = emulate.Await("propofol silent, stopped.*remifentanil silent, stopped", seen);
        string log = Directory.GetFiles(scratch.Path, "case-*.log").Single();
        using var second = ChildProcess.Nanotiva(["control", "--resume", log, .. ports]);
        second.Await("mode standby .*case-under-way");
        second.Await("mode automatic", prod: () => second.Input.WriteLine("start"));
        emulate.Await("propofol talking, infusing", seen);
        second.Input.WriteLine("target 20");
        second.Await("^refused: the value is out of range$");
        second.Await("^The target is a BIS from 30 to 80");
        second.Signal("TERM");
        second.AssertExits(0);
        Assert.Contains("Both pumps confirmed the stop.", second.Text);
        Thread.Sleep(2000);
        emulate.Signal("TERM");
        emulate.AssertExits(0);

        List<double> readings = [];
        double recordedMg = 0, recordedUg = 0;
        var played = LoggedCase.Play(LogFile.Read(log), so =>
        {
            recordedMg += so.Last.Propofol.Nanolitres * 20e-6;
            recordedUg += so.Last.Remifentanil.Nanolitres * 50e-6;
            readings.AddRange(so.Last.BisTenths == SupervisorInput.NoReading ? [] : [so.Last.BisTenths / 10.0]);
        });
        Assert.AreEqual(
            (Mode.Stopped, 0, null), (played.Supervisor.Decision.Mode, played.Disagreements, played.GapAtByte));
        Assert.IsGreaterThan(10, recordedMg);
        Assert.AreEqual(Column("propofol_mg_s").Sum(), recordedMg, 0.01 * recordedMg);
        Assert.AreEqual(Column("remifentanil_ug_s").Sum(), recordedUg, 0.01 * recordedUg);
        Assert.AreEqual(0, Column("propofol_mg_s")[^1] + Column("remifentanil_ug_s")[^1]);
        Assert.IsLessThan(readings[0], readings[^1]);
        Assert.IsEmpty(readings.Except(Column("bis_measured")));
    }

    [TestMethod]
    public void Pumps_share_a_pty_and_a_failed_expectation_gives_exit_code_1()
    {
        string scenario = Prepare("minutes = 0.1\n[pump.remifentanil]\naddress = 1\n[expect]\nmax_propofol_mg = 0.1");
        using var emulate = ChildProcess.Nanotiva("emulate", scenario, "--pty", "--shared-line", "--out", scratch.Path);
        emulate.Await("^propofol: /dev/pts/");
        using ChildProcess control = Start(Ports("pty/bis", "pty/propofol", "pty/propofol"));

        emulate.AssertExits(1);
        control.Await("has gone");
        control.Signal("TERM");
        control.AssertExits(1);

        Assert.Contains("mg of propofol; the most is 0.1", emulate.Text);
        Assert.Contains("FAILED: the scenario's expectations did not hold.", emulate.Text);
        Assert.IsGreaterThan(0, Column("remifentanil_ug_s").Sum());
        Assert.Contains("THE PROPOFOL PUMP DID NOT CONFIRM THE STOP", control.Text);
    }

    [TestMethod]
    public void A_plant_that_fails_leaves_the_case_so_far_and_exit_code_1()
    {
        string plant = scratch.Answering("""{"bis":97}""", before: "n=$((n + 1)); [ $n -gt 4 ] && exit 3");
        using var emulate =
            ChildProcess.Nanotiva("emulate", Prepare("minutes = 1"), "--pty", "--plant", plant, "--out", scratch.Path);
        emulate.Await("^remifentanil: /dev/pts/");
        using ChildProcess control = Start(Ports("pty/bis", "pty/propofol", "pty/remifentanil"));

        emulate.AssertExits(1);

        Assert.Contains("the plant", emulate.Text);
        Assert.HasCount(3, Column("time_s"));
        Assert.IsGreaterThan(0, Column("propofol_mg_s").Sum());
    }

    [TestMethod]
    public void A_stop_that_nobody_gave_and_a_controller_that_died_are_no_pass()
    {
        string scenario = Prepare("minutes = 0.2\nexpect.max_propofol_mg = 100\n[[event]]\nat_s = 1\nkind = 'stop'");
        using var emulate = ChildProcess.Nanotiva("emulate", scenario, "--pty", "--out", scratch.Path);
        emulate.Await("^remifentanil: /dev/pts/");
        using (Start(Ports("pty/bis", "pty/propofol", "pty/remifentanil")))
        {
            emulate.Await("NOW tell the controller 'stop'");
        }

        emulate.AssertExits(1);

        Assert.Contains("cannot confirm that anyone carried out 'stop at 1 s'", emulate.Text);
        Assert.Contains("the controller had fallen silent", emulate.Text);
        Assert.Contains("NOT PERFORMED: ", emulate.Text);
        Assert.Contains("\"verdict\": \"not-performed\"", File.ReadAllText(scratch.PathOf("summary.json")));
    }

    [TestMethod]
    public void On_named_ports_a_met_expectation_gives_exit_code_0()
    {
        string scenario = Prepare("minutes = 0.1\n[expect]\nmax_propofol_mg = 100");
        using var cables = new NullModems(scratch, "a", "b", "c");
        using var emulate =
            ChildProcess.Nanotiva(["emulate", scenario, "--out", scratch.Path, .. Ports("a0", "b0", "c0")]);
        using ChildProcess control = Start(Ports("a1", "b1", "c1"));

        emulate.AssertExits(0);

        Assert.EndsWith("PASSED: the scenario's expectations held.", emulate.Text.TrimEnd());
        Assert.HasCount(7, Column("time_s"));
        Assert.IsGreaterThan(1, Column("propofol_mg_s").Sum());
    }

    public void Dispose() => scratch.Dispose();

    private string Prepare(string toml)
    {
        string scenario = scratch.Write("case.toml", toml);
        CliResult.Of("plan", "--scenario", scenario, "--out", scratch.PathOf("case.plan")).AssertDone();
        return scenario;
    }

    private ChildProcess Start(string[] ports) => ChildProcess.Nanotiva(
        ["control", "--plan", scratch.PathOf("case.plan"), "--start", "--out", scratch.Path, .. ports]);

    private string[] Ports(string bis, string propofol, string remifentanil) =>
    [
        "--bis", scratch.PathOf(bis),
        "--propofol", scratch.PathOf(propofol),
        "--remifentanil", scratch.PathOf(remifentanil),
    ];

    private double[] Column(string name)
    {
        string[][] rows = [.. File.ReadLines(scratch.PathOf("trace.csv")).Select(line => line.Split(','))];
        int column = Array.IndexOf(rows[0], name);
        return [.. rows[1..].Select(row => double.Parse(row[column], CultureInfo.InvariantCulture))];
    }
}
