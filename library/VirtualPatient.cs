using NanoTiva.Control;
using NanoTiva.Host.Setup;

namespace NanoTiva.Lab;

/// <summary>
/// The simulated patient of <c>nanotiva run</c>, who starts with no drug. There are no pumps, supervisor or surgery
/// here, so the patient gets exactly what is passed to <see cref="Advance"/>.
/// </summary>
public sealed class VirtualPatient
{
    private readonly SimulatedPatient body;

    private VirtualPatient(Subject subject)
    {
        Demographics known = subject.Demographics;
        Patient = new Patient(known.Sex, known.AgeYears, known.HeightCm, known.WeightKg);
        body = new SimulatedPatient(subject);
    }

    /// <summary>What a controller may be told about this patient.</summary>
    public Patient Patient { get; }

    /// <summary>The true BIS, with no delay or noise. <see cref="VirtualMonitor"/> adds those.</summary>
    public double Bis => body.Bis;

    /// <summary>The true concentrations of propofol, in µg/mL.</summary>
    public (double Plasma, double Effect) Propofol => (body.PropofolPlasma, body.PropofolEffect);

    /// <summary>The true concentrations of remifentanil, in ng/mL.</summary>
    public (double Plasma, double Effect) Remifentanil => (body.RemifentanilPlasma, body.RemifentanilEffect);

    /// <summary>The patient whom a plan assumes, with Eleveld's kinetics and Bouillon's response surface.</summary>
    public static VirtualPatient Typical(Patient patient) => Make(patient, vary: null);

    /// <summary>The same, with each parameter drawn from its published spread between patients.</summary>
    /// <param name="patient">Who they are.</param>
    /// <param name="seed">It gives the patient of a scenario that has this seed and <c>varied = true</c>.</param>
    public static VirtualPatient Varied(Patient patient, int seed)
    {
        Random random = RandomStreams.Open(seed, index: -1, "parameters");
        return Make(patient, new Variability(() => RandomStreams.Score(random), default, default).Vary);
    }

    /// <summary>One of the published table of 13 patients, who have Schnider's and Minto's kinetics.</summary>
    /// <param name="number">From 1 to 13.</param>
    /// <exception cref="ArgumentException">The table has no such patient.</exception>
    public static VirtualPatient OfThirteen(int number)
    {
        Arguments.Within(number, 1, ThirteenPatients.All.Count, "the patient's number");
        return new(ThirteenPatients.All[number - 1].ToSubject(null, noiseSeed: 0));
    }

    /// <summary>Moves one second on, with these amounts given evenly through it.</summary>
    /// <exception cref="ArgumentException">An amount is negative, not finite, or beyond any syringe.</exception>
    public void Advance(double propofolMg, double remifentanilUg)
    {
        Arguments.Within(propofolMg, 0, Controller.MostAtOnce, "the propofol given", "mg");
        Arguments.Within(remifentanilUg, 0, Controller.MostAtOnce, "the remifentanil given", "µg");
        body.Advance(1, propofolMg, remifentanilUg);
    }

    private static VirtualPatient Make(Patient patient, Func<Subject, Subject>? vary)
    {
        ArgumentNullException.ThrowIfNull(patient);
        return new(Arguments.Checked(() => new PatientSpec("", patient.Demographics).ToSubject(vary, noiseSeed: 0)));
    }
}
