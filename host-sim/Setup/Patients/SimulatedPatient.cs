namespace NanoTiva.Host.Setup;

/// <summary>The built-in patient: a subject's kinetics and response surface.</summary>
internal sealed class SimulatedPatient(Subject subject) : IPatient
{
    private readonly DrugCourse propofol = new(subject.Propofol);
    private readonly DrugCourse remifentanil = new(subject.Remifentanil);

    public double PropofolPlasma => propofol.Plasma;

    public double PropofolEffect => propofol.Effect;

    public double RemifentanilPlasma => remifentanil.Plasma;

    public double RemifentanilEffect => remifentanil.Effect;

    public double Bis => Math.Clamp(subject.Response.Bis(propofol.Effect, remifentanil.Effect), 0, 100);

    /// <summary>It is exact and allocates nothing.</summary>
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
