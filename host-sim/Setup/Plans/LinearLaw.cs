using System.Numerics;
using NanoTiva.Control;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>Small oscillations of one frequency, one for each drug.</summary>
internal readonly record struct Phasors(Complex Propofol, Complex Remifentanil);

/// <summary>
/// The law's equations at one frequency, for rates u and a reading y: u = (<see cref="FromPropofol"/>,
/// <see cref="FromRemifentanil"/>)·u + <see cref="FromReading"/>·y. The rates feed back through the law's own models.
/// </summary>
internal readonly record struct LawResponse(Phasors FromPropofol, Phasors FromRemifentanil, Phasors FromReading);

/// <summary>A law's response at each frequency, for one patient.</summary>
/// <param name="Responses">One for each of <see cref="LinearLaw.RadiansPerSecond"/>.</param>
/// <param name="Unsettled">The patient's own case never came to rest, so small changes do not tell the whole.</param>
internal sealed record LinearisedLaw(IEnumerable<LawResponse> Responses, bool Unsettled = false);

/// <summary>A control law in maintenance, for small changes about the target with no bound active.</summary>
internal abstract class LinearLaw
{
    private const int Frequencies = 160;
    private const double LowestRadiansPerSecond = 2e-6;

    protected LinearLaw(Plan plan) => RadiansPerSecond =
    [
        .. Enumerable.Range(0, Frequencies).Select(i => LowestRadiansPerSecond
            * Math.Pow(Math.PI / plan.PeriodSeconds / LowestRadiansPerSecond, i / (Frequencies - 1.0))),
    ];

    /// <summary>From far below the slowest tissue up to half the rate of the law's steps.</summary>
    public double[] RadiansPerSecond { get; }

    /// <summary>Null for a law that reads no BIS, or whose equations are not ours.</summary>
    public static LinearLaw? Of(Plan plan) => ControllerKinds.Learns(plan.Controller) ? new LinearMpc(plan)
        : ControllerKinds.IsPid(plan.Controller) ? new LinearPid(plan)
        : null;

    /// <summary>Null if the ceilings keep this patient from the target.</summary>
    /// <param name="patient">One whose response is additive, and can reach the target.</param>
    public abstract LinearisedLaw? For(Subject patient);

    public static Complex Delay(double radiansPerSecond, double seconds) =>
        Complex.FromPolarCoordinates(1, -radiansPerSecond * seconds);

    private sealed class LinearPid(Plan plan) : LinearLaw(plan)
    {
        private readonly Plan plan = plan;

        public override LinearisedLaw For(Subject patient) => new(RadiansPerSecond
            .Select(w => Gain(1 - Delay(w, 1)))
            .Select(gain => new LawResponse(default, default, new(gain, plan.Ratio * gain))));

        // In terms of the difference over one second, 1 − 1/z.
        private Complex Gain(Complex difference)
        {
            PidGains pid = plan.Pid.Maintenance;
            Complex integral = 1 / (pid.TiSeconds * difference), derivative = pid.TdSeconds * difference;
            return pid.Gain * (plan.Controller == ControllerKind.Pid
                ? 1 + integral + derivative / (1 + derivative / RatioPid.DerivativeFilter)
                : TunedPid.PatientScale(plan) * (1 + integral * (1 - difference) + derivative)
                    / (1 + (TunedPid.FilterSeconds - 1) * difference));
        }
    }
}
