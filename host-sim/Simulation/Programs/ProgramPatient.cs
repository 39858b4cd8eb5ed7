using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>A user's program as the patient. It is asked once a second, and its answer stands in between.</summary>
internal sealed class ProgramPatient : IPatient
{
    private const int MaxSignals = 64;

    private static readonly string[] OwnFields =
        ["bis", "sqi", "propofol_ce", "remifentanil_ce", "suppression_percent", "emg_db"];

    private readonly ProgramCase program;
    private readonly HashSet<string> signalNames = [];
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

    public double? SuppressionPercent { get; private set; }

    public double? EmgDb { get; private set; }

    public IReadOnlyDictionary<string, double>? Signals { get; private set; }

    public void Advance(double seconds, double propofolMgPerSecond, double remifentanilUgPerSecond) =>
        Bolus(seconds * propofolMgPerSecond, seconds * remifentanilUgPerSecond);

    public void Bolus(double propofolMg, double remifentanilUg)
    {
        this.propofolMg += propofolMg;
        this.remifentanilUg += remifentanilUg;
    }

    public void Reach(int second)
    {
        Signals = program.Step(second, more: null, propofolMg, remifentanilUg, Read);
        (propofolMg, remifentanilUg) = (0, 0);
    }

    private OrderedDictionary<string, double> Read(Answer answer)
    {
        double? OnScale(string name) => answer.OptionalNumber(name) is double x ? Math.Clamp(x, 0, 100) : null;

        // Monitors and simulators send such values as 255 or -1 to say that they have none.
        Bis = answer.Number("bis");
        if (Bis is < 0 or > 100)
        {
            program.Warn("answered a BIS outside 0 to 100, which counts as no reading");
            Bis = double.NaN;
        }

        (Sqi, SuppressionPercent, EmgDb) = (OnScale("sqi") ?? 100, OnScale("suppression_percent"), OnScale("emg_db"));
        PropofolEffect = answer.OptionalNumber("propofol_ce") ?? double.NaN;
        RemifentanilEffect = answer.OptionalNumber("remifentanil_ce") ?? double.NaN;
        OrderedDictionary<string, double> signals = [];
        foreach ((string name, double value) in answer.Numbers().Where(field => !OwnFields.Contains(field.Name)))
        {
            if (signalNames.Contains(name) || (signalNames.Count < MaxSignals && signalNames.Add(name)))
            {
                signals[name] = value;
            }
            else
            {
                program.Warn($"answered a number beyond the {MaxSignals} further ones that a case keeps");
            }
        }

        return signals;
    }
}
