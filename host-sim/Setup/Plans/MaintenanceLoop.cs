using System.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>The linear loop of a law, a patient and a delayed monitor, held at the target.</summary>
internal sealed class MaintenanceLoop
{
    // A reading is up to this old when the law steps.
    private const double ReadingAgeSeconds = 1;

    private readonly double[] radiansPerSecond;
    private readonly LawResponse[] law;
    private readonly Phasors[] readingPerRate;
    private readonly bool unsettled;

    private MaintenanceLoop(Plan plan, double[] radiansPerSecond, LinearisedLaw law, Subject patient)
    {
        (this.radiansPerSecond, this.law, unsettled) = (radiansPerSecond, [.. law.Responses], law.Unsettled);
        ResponseSurface curve = patient.Response;
        double depth = (curve.E0 - plan.TargetBis) / curve.Emax;
        double perPotency = -curve.Emax * depth * (1 - depth) * curve.Gamma / curve.Potency(plan.TargetBis);
        readingPerRate = [.. radiansPerSecond.Select(w =>
        {
            // A rate is held for a period.
            Complex path = perPotency * LinearLaw.Delay(w, (patient.DelaySeconds ?? 0) + ReadingAgeSeconds)
                * (1 - LinearLaw.Delay(w, plan.PeriodSeconds)) / new Complex(0, w * plan.PeriodSeconds);
            return new Phasors(
                path * EffectPerRate(patient.Propofol, w) / curve.C50Propofol,
                path * EffectPerRate(patient.Remifentanil, w) / curve.C50Remifentanil);
        })];
    }

    /// <summary>Null for a patient who cannot be held at the target, for their response or for the ceilings.</summary>
    public static MaintenanceLoop? Of(Plan plan, LinearLaw law, Subject patient) =>
        patient.Response.E0 - plan.TargetBis is > 0 and double depth && depth < patient.Response.Emax
        && law.For(patient) is { } response
            ? new(plan, law.RadiansPerSecond, response, patient)
            : null;

    /// <summary>
    /// Nyquist's criterion with the loop opened at the two pumps, where every part of it is stable on its own: the
    /// determinant of I − T must not wind round the origin.
    /// </summary>
    /// <param name="gain">Multiplies the patient's response, unknown to the law.</param>
    /// <param name="addedDelaySeconds">On top of the patient's own.</param>
    public bool IsStable(double gain = 1, double addedDelaySeconds = 0)
    {
        double turned = 0;
        Complex last = 1;
        foreach ((int i, (Phasors p, Phasors r, Phasors y)) in law.Index())
        {
            Complex changed = gain * LinearLaw.Delay(radiansPerSecond[i], addedDelaySeconds);
            Complex viaP = changed * readingPerRate[i].Propofol, viaR = changed * readingPerRate[i].Remifentanil;
            Complex determinant = (1 - p.Propofol - y.Propofol * viaP) * (1 - r.Remifentanil - y.Remifentanil * viaR)
                - (r.Propofol + y.Propofol * viaR) * (p.Remifentanil + y.Remifentanil * viaP);
            turned += (determinant / last).Phase;
            last = determinant;
        }

        return !unsettled && Math.Abs(turned) < Math.PI / 2;
    }

    private static Complex EffectPerRate(Kinetics k, double radiansPerSecond)
    {
        var perMinute = new Complex(0, 60 * radiansPerSecond);
        Complex clearance = k.Cl1
            + perMinute * (k.V1 + k.Cl2 / (perMinute + k.Cl2 / k.V2) + k.Cl3 / (perMinute + k.Cl3 / k.V3));
        return 60 / clearance * k.Ke0 / (perMinute + k.Ke0);
    }
}
