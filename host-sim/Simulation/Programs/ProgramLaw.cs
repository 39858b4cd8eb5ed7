using System.Text.Json;
using NanoTiva.Control;
using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>A user's program as the control law. At each step it hears what a built-in law has heard.</summary>
/// <param name="patient">Only its further signals are read. They stand for monitors that are not emulated.</param>
internal sealed class ProgramLaw(ProgramCase program, IPatient patient) : IControlProgram
{
    // The log holds an answer as whole millionths, so the supervisor must act on just that. It is far above any pump.
    private const double MostLogged = 2000;

    private readonly List<double?> readings = [];
    private (double PropofolMg, double RemifentanilUg) told;
    private int timeSeconds;

    public void BeginCase()
    {
        program.Forget();
        readings.Clear();
        (told, timeSeconds) = (default, 0);
    }

    public void Advance()
    {
        timeSeconds++;
        readings.Add(null);
    }

    public void Observe(double bis)
    {
        // The reading at the start comes before any second has passed.
        if (readings is [])
        {
            readings.Add(null);
        }

        readings[^1] = bis;
    }

    public void Step(ExternalLaw law, double targetBis)
    {
        // A second step within one second has nothing new to tell, so the answer stands.
        if (readings is [])
        {
            return;
        }

        (law.PropofolMgPerSecond, law.RemifentanilUgPerSecond) = program.Step(
            timeSeconds,
            json => WriteReadings(json, targetBis, law.InCharge),
            law.Propofol.Given - told.PropofolMg,
            law.Remifentanil.Given - told.RemifentanilUg,
            answer => (AsLogged(answer.Number("propofol_mg_s")), AsLogged(answer.Number("remifentanil_ug_s"))));
        told = (law.Propofol.Given, law.Remifentanil.Given);
        readings.Clear();
    }

    private static double AsLogged(double rate) => Math.Round(1e6 * Math.Clamp(rate, -MostLogged, MostLogged)) / 1e6;

    private void WriteReadings(Utf8JsonWriter json, double targetBis, bool inCharge)
    {
        json.WriteNumber("target", targetBis);
        json.WriteStartArray("bis");
        foreach (double? reading in readings)
        {
            if (reading is double bis)
            {
                json.WriteNumberValue(bis);
            }
            else
            {
                json.WriteNullValue();
            }
        }

        json.WriteEndArray();
        json.WriteBoolean("in_charge", inCharge);
        json.WriteStartObject("signals");
        foreach ((string name, double value) in patient.Signals?.AsEnumerable() ?? [])
        {
            json.WriteNumber(name, value);
        }

        json.WriteEndObject();
    }
}
