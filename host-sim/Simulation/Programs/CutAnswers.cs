using NanoTiva.Firmware.Supervisor;
using NanoTiva.Plans;

namespace NanoTiva.Host.Simulation;

/// <summary>How often the supervisor has given a pump another rate than the law asked for.</summary>
/// <param name="Steps">By any limit.</param>
/// <param name="OutOfRange">Those of the steps at which a rate was negative, or above the plan's greatest.</param>
internal readonly record struct CutAnswers(int Steps, int OutOfRange)
{
    /// <summary>With the step that has just followed the law.</summary>
    public CutAnswers After(CaseSupervisor supervisor)
    {
        static bool IsOutOfRange(double asked, DrugPlan drug) => asked < 0 || asked > drug.MaxRatePerSecond;

        Dosing dosing = supervisor.Dosing;
        bool cut = dosing.Propofol.Rate != dosing.AskedPropofol || dosing.Remifentanil.Rate != dosing.AskedRemifentanil;
        bool outOfRange = IsOutOfRange(dosing.AskedPropofol, supervisor.Plan.Propofol)
            || IsOutOfRange(dosing.AskedRemifentanil, supervisor.Plan.Remifentanil);
        return new(Steps + (cut ? 1 : 0), OutOfRange + (outOfRange ? 1 : 0));
    }
}
