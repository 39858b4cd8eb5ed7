using NanoTiva.Control;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace NanoTiva.Host.Results;

/// <summary>A page that describes an MPC's plan, and draws each drug's terminal set and feasible states.</summary>
internal static class PlanReport
{
    private const string Title = "NanoTiva plan";
    private const int Rays = 720, Bisections = 14;

    public static OutputKind Kind { get; } = new(
        "a plan's report",
        start => start.StartsWith("<!DOCTYPE html>", StringComparison.Ordinal)
            && start.Contains($"<title>{Title}</title>", StringComparison.Ordinal));

    /// <param name="description">Lines of a name, a colon and a value. An indented line continues the last.</param>
    public static HtmlPage Page(Plan plan, IEnumerable<string> description)
    {
        var page = new HtmlPage(Title, $"{Demographics.Of(plan)}; controller {plan.Controller.Key()}");
        page.Table(
            ["Item", "In this plan"],
            description.Select(text => new ReportRow(text[0] == ' ' ? ["", text.Trim()] : text.Split(": ", 2))),
            numeric: false);
        var line = new SteadyStates(plan);
        line.Set(HillCurve.NominalPotency(plan, plan.TargetBis), 0, 0);
        page.Add(Sets(plan, plan.Propofol, DrugView.Propofol, line.PreferredPropofolCe));
        page.Add(Sets(plan, plan.Remifentanil, DrugView.Remifentanil, line.PreferredRemifentanilCe));
        return page;
    }

    /// <summary>The outline of a convex set within the square from 0 to a level, by rays from a point in it.</summary>
    public static IEnumerable<DataPoint> Outline(Func<double, double, bool> contains, double centre, double reach) =>
        Enumerable.Range(0, Rays + 1).Select(ray =>
        {
            (double up, double right) = double.SinCosPi(2.0 * ray / Rays);
            double ToEdge(double along) => along == 0 ? 2 * reach : ((along > 0 ? reach : 0) - centre) / along;
            DataPoint At(double distance) => new(centre + distance * right, centre + distance * up);
            bool Holds(double distance) => contains(At(distance).X, At(distance).Y);

            double outside = Math.Min(ToEdge(right), ToEdge(up)), inside = Holds(outside) ? outside : 0;
            for (int i = 0; i < Bisections && inside < outside; i++)
            {
                double middle = (inside + outside) / 2;
                (inside, outside) = Holds(middle) ? (middle, outside) : (inside, middle);
            }

            return At(inside);
        });

    private static Figure Sets(Plan plan, DrugPlan drug, DrugView view, double preferredLevel)
    {
        var terminal = new TerminalFacets(drug, plan.PeriodSeconds);
        var feasible = new FeasibleStates(plan, drug);
        double lowest = drug.SteadyGain * drug.Tracking.MinSteadyInput;
        double highest = drug.SteadyGain * drug.Tracking.MaxSteadyInput;
        double level = Math.Clamp(preferredLevel, lowest, highest), input = level / drug.SteadyGain;

        Chart Within(double reach)
        {
            LinearAxis Axis(string place) =>
                new() { Title = $"{place}, {view.ConcentrationUnit}", Minimum = 0, Maximum = reach };

            var chart = new Chart(Axis("Plasma"), Axis("Effect site"), 260);
            void Fill(string title, OxyColor colour, Func<double, double, bool> contains, double centre)
            {
                var area = new AreaSeries { Title = title, Fill = colour, StrokeThickness = 0 };
                area.Points.AddRange(Outline(contains, centre, reach));
                area.Points2.Add(area.Points[0]);
                chart.Model.Series.Add(area);
            }

            double middle = (lowest + Math.Min(highest, reach)) / 2;
            Fill("feasible states", Palette.Sky.Faint(70), feasible.Contains, middle);
            Fill("terminal set, for any vₐ", Palette.Blue.Faint(130), (plasma, effect) =>
                terminal.SteadyInputsAt(plasma, effect) is var (least, most) && least <= most, middle);
            Fill($"for vₐ = {Display.Short(input)} {view.RateUnit}", Palette.Orange.Faint(220), (plasma, effect) =>
                terminal.SteadyInputsAt(plasma, effect) is var (least, most) && least <= input && input <= most, level);
            DataPoint[] steady = [new(lowest, lowest), new(highest, highest)];
            chart.Curve("steady states", Palette.Ink, steady, LineStyle.Dash, 1.2);
            return chart;
        }

        double whole = 2 * highest, near = 3 * Math.Max(level, DrugView.LeastConcentration);
        return new(
            $"{view.Name}: terminal set and feasible states",
            "From a state in the terminal set, the LQR law settles at its steady state and never leaves the input's "
            + "bounds. Orange is the set for the steady input vₐ that the nominal patient needs with the preferred mix "
            + $"of drugs. From a feasible state, {plan.Horizon} admissible moves can reach the terminal set. "
            + (ControllerKinds.Learns(plan.Controller)
                ? "The QP sees each concentration less the level that the flow back from the tissues holds."
                : "The paper's QP also needs the two drugs' steady inputs to give the target together.")
            + (near < whole / 2 ? " The second plot enlarges the corner in which the target lies." : ""),
            near < whole / 2 ? [Within(whole), Within(near)] : [Within(whole)]);
    }
}
