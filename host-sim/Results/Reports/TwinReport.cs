using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using OxyPlot.Axes;

namespace NanoTiva.Host.Results;

/// <summary>The report on some twins: for each, the recording, the fit and what is left.</summary>
internal sealed class TwinReport(IReadOnlyList<FittedRecording> fitted, IReadOnlyList<SkippedRecording> skipped)
{
    private const int MostDrawn = 30;

    public static string[] Header { get; } =
        ["Twin", "Minutes", "Residual, RMS", "Ce50, µg/mL", "γ", "Floor", "ke0, /min", "Delay, s"];

    public string Description =>
        $"{fitted.Count} twin{(fitted.Count == 1 ? "" : "s")}"
        + (skipped.Count > 0 ? $" from {fitted.Count + skipped.Count} recordings" : "")
        + $"; {(fitted.Count == 1 ? "" : "mean ")}residual "
        + $"{Display.Number(fitted.Average(each => each.Twin.ResidualRms), 2)} BIS points RMS";

    public static string[] Row(Twin twin)
    {
        (Subject subject, ResponseSurface response) = (twin.Subject, twin.Subject.Response);
        return
        [
            subject.Id, Display.Number(subject.Minutes, 0), Display.Number(twin.ResidualRms, 1),
            Display.Number(response.C50Propofol, 2), Display.Number(response.Gamma, 2),
            Display.Number(response.E0 - response.Emax, 0), Display.Number(subject.Propofol.Ke0, 3),
            Display.Number(subject.DelaySeconds, 0),
        ];
    }

    public HtmlPage Page()
    {
        var page = new HtmlPage("NanoTiva twins", Description);
        page.Paragraph(
            "A twin is a model fitted to one recorded case, with all that the model leaves unexplained. Under other "
            + "doses the model responds, and the rest is assumed to come just as it did.");
        if (skipped.Count > 0)
        {
            page.Heading("Skipped");
            page.Table(
                ["Recording", "Reason"],
                skipped.Select(each => new ReportRow([Path.GetFileName(each.File), each.Reason])),
                numeric: false);
        }

        if (fitted.Count > MostDrawn)
        {
            page.Paragraph(
                $"{MostDrawn} are drawn, at even steps from the worst fit to the best. To see another, run twin on "
                + "its recording alone.");
        }

        foreach (FittedRecording each in Drawn())
        {
            page.Add(Figure(each));
            each.Warnings.ToList().ForEach(warning => page.Paragraph($"Warning: {warning}"));
            page.SmallPrint($"{each.File}. {string.Join(' ', each.Notes)}");
        }

        page.Heading("Fitted values");
        page.Table(Header, fitted.Select(each => new ReportRow(Row(each.Twin))));
        page.SmallPrint(
            "Ce50 is the level of propofol that gives half the effect, and γ the steepness of the curve. The floor "
            + "is the BIS that no dose goes below, and ke0 the speed at which propofol reaches its effect site.");
        return page;
    }

    private static Figure Figure(FittedRecording each)
    {
        Twin twin = each.Twin;
        double end = twin.Residual[^1].Seconds, length = twin.Subject.Minutes!.Value * 60;
        Episode[] cut = length < end - 1 ? [new("end", length, length)] : [];
        TimeChart Chart(Axis axis, int height) => new TimeChart(end, axis, height).Mark(cut);
        IEnumerable<(double, double)> Series(Func<double?, double, double?> of) =>
            twin.Residual.Zip(twin.FittedBis, (row, fit) => (row.Seconds, of(row.Bis, fit) ?? double.NaN));
        TimeChart Rate(DrugView drug, Func<(double Propofol, double Remifentanil), double> of)
        {
            double kg = twin.Subject.Demographics.WeightKg;
            double[] rates = [.. twin.Rates.Select(both => drug.Clinical(of(both), kg))];
            double least = drug.Clinical(DrugView.LeastRate, kg);
            return Chart(TimeChart.AxisFor(drug.ClinicalTitle, rates.Average(), rates.Max(), least), 90).Line(
                "recorded", Palette.Ink, rates.Select((rate, i) => ((double)i * Twin.DoseStepSeconds, rate)), width: 1);
        }

        double reach = 20 * Math.Max(1, Math.Ceiling(twin.Residual.Max(row => Math.Abs(row.Bis ?? 0)) / 20));
        var residual =
            new LinearAxis { Title = "What is left", Minimum = -reach, Maximum = reach, MajorStep = reach / 2 };
        return new Figure(
            $"Twin {each.Id}: {twin.Subject.Demographics}",
            $"What is left has an RMS of {Display.Number(twin.ResidualRms, 1)} points, and is the twin's disturbance. "
            + $"Time 0 is the first dose, at {Display.Clock(twin.StartSeconds)} in the recording."
            + (cut is [] ? "" : " The twin's case ends with the propofol, at the vertical line.")
            + (twin.AtLimit.Count == 0 ? "" : $" At a limit of the fit: {string.Join(", ", twin.AtLimit)}."),
            Chart(new LinearAxis { Title = "BIS", Minimum = 0, Maximum = 102, MajorStep = 20 }, 200)
                .Line("recorded", Palette.Grey, Series((left, fit) => fit + left), width: 1)
                .Line("fitted", Palette.Blue, Series((_, fit) => fit), width: 2),
            Chart(residual, 110).Line("recorded less fitted", Palette.Red, Series((left, _) => left), width: 1),
            Rate(DrugView.Propofol, both => both.Propofol),
            Rate(DrugView.Remifentanil, both => both.Remifentanil));
    }

    private IEnumerable<FittedRecording> Drawn()
    {
        FittedRecording[] ranked = [.. fitted.OrderByDescending(each => each.Twin.ResidualRms)];
        return ranked.Length <= MostDrawn
            ? fitted
            : Enumerable.Range(0, MostDrawn).Select(i => ranked[i * (ranked.Length - 1) / (MostDrawn - 1)]);
    }
}
