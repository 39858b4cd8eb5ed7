namespace NanoTiva.Host.Setup;

/// <summary>
/// What takes the drugs and gives the monitor its BIS, from a start free of drugs. Concentrations are µg/mL of
/// propofol and ng/mL of remifentanil, or NaN where they are not known.
/// </summary>
internal interface IPatient
{
    double PropofolPlasma { get; }

    double PropofolEffect { get; }

    double RemifentanilPlasma { get; }

    double RemifentanilEffect { get; }

    /// <summary>The drugs' effect, or NaN if unknown. <see cref="BisSignal"/> makes a reading of it.</summary>
    double Bis { get; }

    /// <summary>The quality of the signal, from 0 to 100.</summary>
    double Sqi => 100;

    /// <summary>The EEG's suppression ratio, from 0 to 100. Null leaves it to the monitor's emulator.</summary>
    double? SuppressionPercent => null;

    /// <summary>Muscle activity, from 0 to 100 dB. Null leaves it to the monitor's emulator.</summary>
    double? EmgDb => null;

    /// <summary>Whatever further numbers a program gives, such as arterial pressure, by name.</summary>
    IReadOnlyDictionary<string, double>? Signals => null;

    /// <summary>Holds both rates for a step of any length.</summary>
    void Advance(double seconds, double propofolMgPerSecond, double remifentanilUgPerSecond);

    void Bolus(double propofolMg, double remifentanilUg);

    /// <summary>The monitor is about to measure, at this second of the case, from 1.</summary>
    void Reach(int second)
    {
    }
}
