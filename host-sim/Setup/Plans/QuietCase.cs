using NanoTiva.Control;

namespace NanoTiva.Host.Setup;

/// <summary>A law joined straight to a patient, with their monitor's delay but no noise, wires or supervisor.</summary>
internal static class QuietCase
{
    /// <returns>The patient's BIS in each second.</returns>
    public static double[] RunWithoutNoise(this Controller controller, Subject subject, int periodSeconds, int seconds)
    {
        var patient = new SimulatedPatient(subject);
        double[] bis = new double[seconds];
        for (int t = 0; t < seconds; t++)
        {
            bis[t] = patient.Bis;
            controller.Observe(bis[Math.Max(0, t - (subject.DelaySeconds ?? 0))], 1);
            if (t % periodSeconds == 0)
            {
                controller.Step();
            }

            controller.Advance(controller.PropofolMgPerSecond, controller.RemifentanilUgPerSecond);
            patient.Advance(1, controller.PropofolMgPerSecond, controller.RemifentanilUgPerSecond);
        }

        return bis;
    }
}
