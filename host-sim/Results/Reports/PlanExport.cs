using System.Text;
using System.Text.Json;
using NanoTiva.Host.Input;
using NanoTiva.Lab;
using NanoTiva.Plans;

namespace NanoTiva.Host.Results;

/// <summary>The matrices of an MPC's plan as JSON. Every number keeps all its digits.</summary>
internal static class PlanExport
{
    private const string FormatName = "nanotiva-plan-export";

    private static readonly JsonSerializerOptions Format = new() { WriteIndented = true, NewLine = "\n" };

    public static OutputKind Kind { get; } =
        OutputKind.BeginningWith("a plan's export", $"{{\n  \"format\": \"{FormatName}\"");

    public static byte[] ToBytes(Plan plan) => Encoding.UTF8.GetBytes(JsonSerializer.Serialize(
        new
        {
            format = FormatName,
            version = Display.Version,
            plan_checksum = $"{plan.Checksum:X8}",
            controller = plan.Controller.Key(),
            target = plan.TargetBis,
            period_s = plan.PeriodSeconds,
            horizon = plan.Horizon,
            propofol = Drug(plan.Propofol, plan.PeriodSeconds),
            remifentanil = Drug(plan.Remifentanil, plan.PeriodSeconds),
        },
        Format) + "\n");

    private static object Drug(DrugPlan drug, int periodSeconds)
    {
        var model = new TrackingModel(drug, periodSeconds);
        return new
        {
            model.A,
            model.B,
            model.Q,
            model.R,
            model.K,
            model.P,
            input_bounds = (double[])[model.InputBounds.Lower, model.InputBounds.Upper],
            terminal_set = new { model.F, g = model.G },
        };
    }
}
