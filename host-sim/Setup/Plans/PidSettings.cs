using NanoTiva.Host.Input;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>A gain in mg/s for each point of BIS, and the integral and derivative times.</summary>
internal sealed record PidPhase(double Gain, double TiSeconds, double TdSeconds)
{
    public static PidPhase Of(PidGains gains) => new(gains.Gain, gains.TiSeconds, gains.TdSeconds);

    public PidGains ToGains() => new(Gain, TiSeconds, TdSeconds);

    public void Validate(string phase)
    {
        BadInputException.ThrowIfOutside(Gain, 1e-4, 1, $"the PID's gain in {phase}", "mg/s for each point of BIS");
        BadInputException.ThrowIfOutside(TiSeconds, 10, 1e6, $"the PID's integral time in {phase}", "s");
        BadInputException.ThrowIfOutside(TdSeconds, 0, 300, $"the PID's derivative time in {phase}", "s");
    }
}

/// <summary>Either PID's gains, and the time at which it changes from the first set to the second.</summary>
internal sealed record PidSettings(PidPhase Induction, PidPhase Maintenance, int InductionSeconds)
{
    public static PidSettings Published { get; } = Of(new PidPlan());

    public static PidSettings Of(PidPlan plan) =>
        new(PidPhase.Of(plan.Induction), PidPhase.Of(plan.Maintenance), plan.InductionSeconds);

    public void Validate()
    {
        Induction.Validate("induction");
        Maintenance.Validate("maintenance");
        BadInputException.ThrowIfOutside(InductionSeconds, 1, 3600, "the length of the PID's induction", "s");
    }

    public void Fill(PidPlan plan) => (plan.Induction, plan.Maintenance, plan.InductionSeconds) =
        (Induction.ToGains(), Maintenance.ToGains(), InductionSeconds);
}
