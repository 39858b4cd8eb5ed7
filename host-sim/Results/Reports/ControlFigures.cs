using NanoTiva.Host.Simulation;
using OxyPlot;

namespace NanoTiva.Host.Results;

/// <summary>One case's figures in the paper's units and symbols.</summary>
internal sealed class ControlFigures(CaseSummary summary)
{
    private readonly IReadOnlyList<TraceRow> rows = summary.Result.Rows;

    /// <summary>None for a case without an MPC's solutions, where they would only repeat the others.</summary>
    public Figure[] All() => EquilibriumFigure.Of(summary.Result) is not { } equilibrium ? [] :
    [
        new(
            "Inputs",
            "u is what the pump delivered. v is the MPC's first move, hidden where u equals it, and vₐ its steady "
            + "input.",
            [.. DrugView.Both.Select(Inputs)]),
        new(
            "Fast states",
            "The steady value xₐ belongs to the controller's model, so a patient who differs from that model settles "
            + "elsewhere.",
            [.. DrugView.Both.Select(States)]),
        equilibrium,
        .. PredictionOutputs.Figure(summary.Result, summary.Extras.Predictions ?? []) is { } predicted
            ? [predicted]
            : (Figure[])[],
    ];

    private TimeChart Inputs(DrugView drug)
    {
        DrugSample[] samples = [.. rows.Select(drug.Sample)];
        double usual = samples[(samples.Length / 2)..].Average(s => s.Rate);
        double peak = samples.Max(s => Math.Max(s.Rate, Math.Max(s.Move ?? 0, s.SteadyInput ?? 0)));
        return TimeChart.Over(summary.Timeline, TimeChart.AxisFor(drug.RateTitle, usual, peak, DrugView.LeastRate))
            .Line("v, first move", Palette.Orange, rows, i => samples[i].Move, width: 1.2)
            .Line("u, delivered", Palette.Blue, rows, i => samples[i].Rate, width: 1.2)
            .Line("vₐ, steady input", Palette.Ink, rows, i => samples[i].SteadyInput, LineStyle.Dash, 1.2);
    }

    private TimeChart States(DrugView drug)
    {
        DrugSample[] samples = [.. rows.Select(drug.Sample)];
        IEnumerable<double> all = samples.SelectMany(s => (double[])[s.Plasma, s.Effect, s.SteadyLevel ?? double.NaN]);
        return TimeChart.Over(summary.Timeline, drug.ConcentrationAxis(all))
            .Line("plasma", Palette.Sky, rows, i => samples[i].Plasma, width: 1.2)
            .Line("effect site", Palette.Blue, rows, i => samples[i].Effect, width: 2)
            .Line("xₐ, steady value", Palette.Ink, rows, i => samples[i].SteadyLevel, LineStyle.Dash, 1.2);
    }
}
