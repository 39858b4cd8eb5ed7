namespace NanoTiva.Host.Setup;

/// <summary>A patient who starts free of drugs. Concentrations are µg/mL of propofol, ng/mL of remifentanil.</summary>
internal sealed class SimulatedPatient(Subject subject)
{
    private readonly DrugCourse propofol = new(subject.Propofol);
    private readonly DrugCourse remifentanil = new(subject.Remifentanil);

    public double PropofolPlasma => propofol.Plasma;

    public double PropofolEffect => propofol.Effect;

    public double RemifentanilPlasma => remifentanil.Plasma;

    public double RemifentanilEffect => remifentanil.Effect;

    /// <summary>The drugs' effect alone. <see cref="BisSignal"/> adds stimulation, noise and delay.</summary>
    public double Bis => Math.Clamp(subject.Response.Bis(propofol.Effect, remifentanil.Effect), 0, 100);

    /// <summary>Holds both rates for a step of any length. It is exact and allocates nothing.</summary>
    public void Advance(double seconds, double propofolMgPerSecond, double remifentanilUgPerSecond)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(seconds, 0);
        propofol.Advance(seconds, propofolMgPerSecond);
        remifentanil.Advance(seconds, remifentanilUgPerSecond);
    }

    public void Bolus(double propofolMg, double remifentanilUg)
    {
        propofol.Bolus(propofolMg);
        remifentanil.Bolus(remifentanilUg);
    }
}
