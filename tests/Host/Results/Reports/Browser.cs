using System.Diagnostics;
using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace NanoTiva.Tests.Host;

/// <summary>Lays pages out in Chromium, and says what a reader could not read.</summary>
internal static partial class Browser
{
    private const string Variable = "NANOTIVA_BROWSER";

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome"];

    /// <summary>Each fault as "PAGE at WIDTH: what". It skips the test if no browser is named or found.</summary>
    public static string[] Faults(IReadOnlyDictionary<string, string> pages, params int[] widths)
    {
        string program = Program();
        using var scratch = new ScratchFolder();
        IEnumerable<string> frames =
            from page in pages
            from width in widths
            select $"<iframe title='{page.Key} at {width}' width={width} frameborder=0 "
                + $"srcdoc=\"{WebUtility.HtmlEncode(page.Value)}\"></iframe>";
        string script = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Data", "layout-faults.js"));
        string all = scratch.Write(
            "all.html", $"<!DOCTYPE html><meta charset=utf-8>{string.Concat(frames)}<script>{script}</script>");
        string[] arguments =
        [
            "--headless", "--disable-gpu", "--hide-scrollbars", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND",
            .. Environment.IsPrivilegedProcess ? (string[])["--no-sandbox"] : [],
            $"--user-data-dir={scratch.PathOf("profile")}", "--dump-dom", new Uri(all).AbsoluteUri,
        ];
        using Process browser = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        Task<string> dom = browser.StandardOutput.ReadToEndAsync(), errors = browser.StandardError.ReadToEndAsync();
        if (!browser.WaitForExit(TimeSpan.FromMinutes(3)))
        {
            browser.Kill(entireProcessTree: true);
        }

        Match verdict = Verdict().Match(dom.Result);
        Assert.IsTrue(verdict.Success, $"{program} gave no verdict. {errors.Result}");
        return JsonSerializer.Deserialize<string[]>(WebUtility.HtmlDecode(verdict.Groups[1].Value))!;
    }

    private static string Program() => Environment.GetEnvironmentVariable(Variable)
        ?? Installed.Find(Names)
        ?? throw new AssertInconclusiveException($"No browser: install Chromium, or name it in {Variable}.");

    [GeneratedRegex("<output>(.*)</output>")]
    private static partial Regex Verdict();
}
