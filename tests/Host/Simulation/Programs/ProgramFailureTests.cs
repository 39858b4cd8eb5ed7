using System.Diagnostics;
using NanoTiva.Host.Input;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class ProgramFailureTests : IDisposable
{
    // It leaves an orphan as well as a child, and says when both exist.
    private const string Family = """
        (sleep 600 & echo $! >> pids)
        sleep 600 & echo $! $$ >> pids
        echo family started >&2

        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestMethod]
    [DataRow("exit 3", "exited with code 3. It sent nothing.")]
    [DataRow("printf half; exit", "exited with code 0. It sent: half")]
    [DataRow("echo hello", "not a JSON object. Print anything else to standard error. It sent: hello")]
    [DataRow("echo [1,2]", "not a JSON object")]
    [DataRow("echo '{\"propofol_mg_s\": NaN}'", "not finite. It sent: {\"propofol_mg_s\": NaN}")]
    [DataRow("echo '{\"propofol_mg_s\": 1e999}'", "propofol_mg_s is not a finite number")]
    [DataRow("echo '{\"propofol_mg_s\": \"1\"}'", "propofol_mg_s is not a finite number")]
    [DataRow("echo '{\"propofol_mg_s\": null}'", "no number for propofol_mg_s")]
    [DataRow("echo '{\"propofol_mg_s\": 1}'", "no number for remifentanil_ug_s")]
    [DataRow($"exec yes '{Programs.Idle}'", "more than one line")]
    [DataRow("exec cat /dev/zero", "flooded its output")]
    public void A_wrong_answer_names_the_program_the_patient_the_time_and_what_was_sent(string fault, string cause)
    {
        string program = folder.Answering(Programs.Idle, $"case $line in *'\"time_s\":15,'*) {fault}; continue;; esac");

        AssertFails(Run("--patient", "7", "--external", $"mine={program}"), "'mine'", "patient '7' at 15 s", cause);
    }

    [TestMethod]
    public void A_program_that_does_not_exist_is_named() => AssertFails(
        Run("--external", "mine=./no-such-program --fast"), "'mine'", "at 0 s", "could not be started", "no-such");

    [TestMethod]
    public void A_plant_fails_in_the_same_way() => AssertFails(
        Run("--plant", folder.Answering("""{"bis":NaN}""")), "the plant", "at 0 s", """It sent: {"bis":NaN}""");

    [TestMethod]
    public void A_campaign_blames_the_program_and_not_the_firmware() => AssertFails(
        CliResult.Of("campaign", "--count", "3", "--external", $"mine={folder.Shell("exit 4")}"), "exited with code 4");

    [TestMethod]
    public void A_line_too_many_is_found_even_after_the_last_step() => AssertFails(
        Run("--external", $"mine={folder.Shell($"{folder.Answering(Programs.Idle)}; echo '{Programs.Idle}'")}"),
        "more lines than there were steps");

    [TestMethod]
    [DataRow("wait")]
    [DataRow("exec >&-; exec sleep 600")]
    [DataRow("while echo; do sleep 0.1; done")]
    public void Silence_ends_at_the_time_out(string silence) => AssertFails(
        Run("--external", $"mine={folder.Shell($"sleep 600 >&- & {silence}")}", "--program-timeout", "0.5"),
        "no answer in 0.5 s", "--program-timeout");

    [TestMethod]
    public void A_failed_study_leaves_the_earlier_one_whole_and_says_how_to_run_the_case()
    {
        string[] study = ["study", "--count", "4", "--minutes", "1", "--traces", "--out", folder.PathOf("out")];
        string Everything() => string.Concat(Directory.GetFiles(folder.PathOf("out"), "*", SearchOption.AllDirectories)
            .Order().Select(File.ReadAllText));
        CliResult.Of(study).AssertDone();
        string before = Everything();
        string program = folder.Shell($"""
            while read -r line; do
              case $line in *'"id":"3"'*) exit 9;; *step*) echo '{Programs.Idle}';; esac
            done
            """);

        CliResult failed = CliResult.Of([.. study, "--external", $"mine={program}"]);

        AssertFails(failed, "patient '3' at 0 s", "--patient 3 --controller mine --external");
        Assert.AreEqual(before, Everything());
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    [DataRow("exit 1", 1)]
    [DataRow($"while read -r line; do case $line in *step*) echo '{Programs.Idle}';; esac; done", 0)]
    public void Nothing_that_a_program_started_outlives_the_command(string rest, int code)
    {
        Assert.AreEqual(code, Run("--external", $"mine={folder.Shell(Family + rest)}").Code);

        AssertFamilyEnds();
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    [DataRow("run", "TERM")]
    [DataRow("study --count 1", "INT")]
    public void Nothing_outlives_a_signal_even_if_it_ignores_signals(string command, string signal)
    {
        using var nanotiva = ChildProcess.Nanotiva(
        [
            .. command.Split(' '), "--out", folder.PathOf("out"), "--program-timeout", "600",
            "--external", $"mine={folder.Shell($"trap '' INT TERM HUP\n{Family}wait")}",
        ]);
        nanotiva.Await("family started");

        nanotiva.Signal(signal);

        AssertFamilyEnds();
        Assert.IsFalse(Directory.Exists(folder.PathOf("out")));
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    [DataRow("  python3\tmine.py ", "python3|mine.py")]
    [DataRow("a 'b c'\"d e\" '' f\\ g", "a|b cd e||f g")]
    [DataRow("a \"\\\"\\n\\\\\" '\\'", "a|\"\\n\\|\\")]
    [DataRow("a $HOME; * >b", "a|$HOME;|*|>b")]
    public void A_command_is_split_as_a_shell_would_and_nothing_is_expanded(string command, string words) =>
        Assert.AreEqual(words, string.Join('|', ShellWords.Split(command)));

    private static void AssertFails(CliResult result, params string[] parts)
    {
        Assert.AreEqual(1, result.Code, result.Error);
        Array.ForEach(parts, part => Assert.Contains(part, result.Error));
        Assert.AreEqual("", result.Output);
    }

    // A zombie has no command line.
    private static bool IsRunning(string pid)
    {
        try
        {
            return File.ReadAllText($"/proc/{pid}/cmdline").Length > 0;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private void AssertFamilyEnds()
    {
        string[] pids = folder.Text("pids").Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
        Assert.HasCount(3, pids);
        for (var waited = Stopwatch.StartNew(); pids.Any(IsRunning); Thread.Sleep(50))
        {
            Assert.IsLessThan(60, waited.Elapsed.TotalSeconds, "A process is still running.");
        }
    }

    private CliResult Run(params string[] more) =>
        CliResult.Of(["run", "--minutes", "1", "--out", folder.PathOf("out"), .. more]);
}
