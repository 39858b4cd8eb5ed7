using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>A user's program as the patient. It is asked once a second, and its answer stands in between.</summary>
internal sealed class ProgramPatient : IPatient
{
    private readonly ProgramCase program;
    private double propofolMg, remifentanilUg;

    /// <summary>Asks for time 0, whose answer also stands before it.</summary>
    public ProgramPatient(ProgramCase program)
    {
        this.program = program;
        Reach(0);
    }

    public double PropofolPlasma => double.NaN;

    public double PropofolEffect { get; private set; }

    public double RemifentanilPlasma => double.NaN;

    public double RemifentanilEffect { get; private set; }

    public double Bis { get; private set; }

    public double Sqi { get; private set; }

    public void Advance(double seconds, double propofolMgPerSecond, double remifentanilUgPerSecond) =>
        Bolus(seconds * propofolMgPerSecond, seconds * remifentanilUgPerSecond);

    public void Bolus(double propofolMg, double remifentanilUg)
    {
        this.propofolMg += propofolMg;
        this.remifentanilUg += remifentanilUg;
    }

    public void Reach(int second)
    {
        (Bis, Sqi, PropofolEffect, RemifentanilEffect) =
            program.Step(second, more: null, propofolMg, remifentanilUg, Read);
        (propofolMg, remifentanilUg) = (0, 0);
    }

    private static (double Bis, double Sqi, double Propofol, double Remifentanil) Read(Answer answer) => (
        Math.Clamp(answer.Number("bis"), 0, 100),
        Math.Clamp(answer.OptionalNumber("sqi") ?? 100, 0, 100),
        answer.OptionalNumber("propofol_ce") ?? double.NaN,
        answer.OptionalNumber("remifentanil_ce") ?? double.NaN);
}
