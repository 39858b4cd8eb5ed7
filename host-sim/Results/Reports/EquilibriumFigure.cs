using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace NanoTiva.Host.Results;

/// <summary>The paper's set Zₛ, the steady inputs that give the target, with the path that vₐ took.</summary>
internal static class EquilibriumFigure
{
    private const int MaxPathPoints = 600;

    /// <summary>Null for a case without an MPC's steady states.</summary>
    public static Figure? Of(CaseResult result)
    {
        PlanSettings settings = result.Settings;
        DataPoint gain = InputPerConcentration(settings);
        List<DataPoint> path =
        [
            .. from row in result.Rows
               where row.Propofol.SteadyLevel is not null && row.Remifentanil.SteadyLevel is not null
               select new DataPoint(
                   row.Propofol.SteadyLevel!.Value * gain.X, row.Remifentanil.SteadyLevel!.Value * gain.Y),
        ];
        if (path.Count == 0)
        {
            return null;
        }

        bool paper = settings.Controller == ControllerKind.Paper;
        DataPoint floor = paper
            ? new(settings.Propofol.CompensationBound, settings.Remifentanil.CompensationBound)
            : new(0, 0);
        double[] targets = [.. new[] { result.Rows[0].Target, result.Rows[^1].Target }.Distinct()];
        DataPoint widest = Intercepts(settings, targets.Min());
        var chart = new Chart(
            Axis(DrugView.Propofol, Math.Max(widest.X, path.Max(p => p.X))),
            Axis(DrugView.Remifentanil, Math.Max(widest.Y, path.Max(p => p.Y))),
            280);
        chart.Model.Annotations.Add(new RectangleAnnotation
        {
            MinimumX = floor.X,
            MinimumY = floor.Y,
            MaximumX = settings.Propofol.MaxRatePerSecond,
            MaximumY = settings.Remifentanil.MaxRatePerSecond,
            Fill = Palette.Sky.Faint(35),
            Layer = AnnotationLayer.BelowSeries,
        });
        foreach ((int index, double target) in targets.Index())
        {
            OxyColor colour = index == 0 ? Palette.Green : Palette.Purple;
            AddSet(chart, $"BIS {Display.Short(target)}", colour, Intercepts(settings, target), floor);
        }

        string symbol = paper ? "vₐ" : "vₐ + return flow";
        int stride = 1 + path.Count / MaxPathPoints;
        chart.Curve(
            $"path of {symbol}", Palette.Ink, path.Where((_, i) => i % stride == 0).Append(path[^1]), width: 1.2);
        AddPoint(chart, "first", path[0], "○", VerticalAlignment.Bottom);
        AddPoint(chart, "last", path[^1], "◆", VerticalAlignment.Top);
        return new("Equilibrium set", Caption(settings, paper, floor), chart);
    }

    /// <summary>Where the line G·(I − Aᶠ)⁻¹·B·vₐ = U(target) meets each axis: the input of one drug alone.</summary>
    public static DataPoint Intercepts(PlanSettings settings, double targetBis)
    {
        ResponseSurface surface = ResponseSurface.Bouillon;
        DataPoint gain = InputPerConcentration(settings);
        double potency = surface.Potency(targetBis);
        return new(potency * surface.C50Propofol * gain.X, potency * surface.C50Remifentanil * gain.Y);
    }

    // The fast model loses drug through all three clearances and gets none back.
    private static DataPoint InputPerConcentration(PlanSettings settings)
    {
        static double LitresPerSecond(Kinetics k) => (k.Cl1 + k.Cl2 + k.Cl3) / 60;
        return new(
            LitresPerSecond(KineticModels.Propofol(settings.PropofolModel, settings.Patient)),
            LitresPerSecond(KineticModels.Remifentanil(settings.RemifentanilModel, settings.Patient)));
    }

    private static LinearAxis Axis(DrugView drug, double reach) =>
        new() { Title = drug.RateTitle, Minimum = 0, Maximum = 1.08 * reach };

    private static void AddSet(Chart chart, string title, OxyColor colour, DataPoint intercepts, DataPoint floor)
    {
        DataPoint At(double share) => new(share * intercepts.X, (1 - share) * intercepts.Y);
        chart.Curve(null, colour, [At(0), At(1)], LineStyle.Dot, 1.2);
        (double from, double to) = (floor.X / intercepts.X, 1 - floor.Y / intercepts.Y);
        if (from <= to)
        {
            chart.Curve($"steady inputs for {title}", colour.Faint(130), [At(from), At(to)], width: 6);
        }
    }

    // As text, because a drawn marker would be stretched with the chart.
    private static void AddPoint(Chart chart, string title, DataPoint point, string marker, VerticalAlignment level)
    {
        chart.Label(marker, point, HorizontalAlignment.Center, VerticalAlignment.Middle);
        chart.Label($"\u00A0\u00A0{title}", point, HorizontalAlignment.Left, level);
    }

    private static string Caption(PlanSettings settings, bool paper, DataPoint floor) =>
        $"The shaded box of admissible inputs runs from {Display.Short(floor.X)} to " +
        $"{Display.Short(settings.Propofol.MaxRatePerSecond)} mg/s and from {Display.Short(floor.Y)} to " +
        $"{Display.Short(settings.Remifentanil.MaxRatePerSecond)} µg/s; its lower corner is shown. " +
        "Each steady input on the thick line holds the nominal model at the target. " +
        (paper
            ? "The offset cost moves vₐ along it."
            : "The path is vₐ plus the flow back from the slow compartments. It leaves the line as the controller " +
              "learns this patient's sensitivity and answers stimulation.");
}
