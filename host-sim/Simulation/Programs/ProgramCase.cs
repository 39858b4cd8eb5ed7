using System.Buffers;
using System.Text.Json;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>One patient's case with one program, in the line protocol: a beginning, steps, and an end.</summary>
internal sealed class ProgramCase(
    ProgramPool pool, ExternalProgram program, Scenario scenario, Subject subject, int periodSeconds)
{
    private const int Protocol = 1;

    private readonly ArrayBufferWriter<byte> unsent = new();
    private ProgramProcess? process;
    private bool begun;
    private int seconds;

    public ExternalProgram Program => program;

    /// <summary>Taken from the pool when it is first needed.</summary>
    public ProgramProcess Process => process ??= pool.Take(program);

    /// <summary>Sends a step, with the amounts given since the last, and reads the answer.</summary>
    /// <exception cref="ProgramException">With the program's name, the patient, the time and what it sent.</exception>
    public T Step<T>(
        int timeSeconds, Action<Utf8JsonWriter>? more, double propofolMg, double remifentanilUg, Func<Answer, T> read)
    {
        Begin();
        seconds = timeSeconds;
        Queue("step", json =>
        {
            json.WriteNumber("time_s", timeSeconds);
            more?.Invoke(json);
            json.WriteNumber("propofol_mg", Tidy(propofolMg));
            json.WriteNumber("remifentanil_ug", Tidy(remifentanilUg));
        });
        try
        {
            using JsonDocument answer = Parse(Process.Ask(unsent.WrittenSpan));
            unsent.ResetWrittenCount();
            return read(new Answer(answer.RootElement));
        }
        catch (ProgramException cause)
        {
            throw Failure(cause);
        }
    }

    /// <summary>Notes something that the program did, to be told once when the command ends.</summary>
    public void Warn(string deed) => pool.Note($"{program} {deed}");

    /// <summary>Makes the program forget the case so far. The next step begins it again.</summary>
    public void Forget()
    {
        if (begun)
        {
            Queue("end", _ => { });
            Process.Send(unsent.WrittenSpan);
            unsent.ResetWrittenCount();
            begun = false;
        }
    }

    /// <summary>Ends the case, and frees the process for another.</summary>
    public void End()
    {
        Forget();
        if (process is not null)
        {
            pool.GiveBack(this);
        }
    }

    /// <summary>For the last case that a process served.</summary>
    public void AwaitEnd()
    {
        try
        {
            Process.AwaitEnd();
        }
        catch (ProgramException cause)
        {
            throw Failure(cause);
        }
    }

    // Amounts are differences of totals, whose last digits are noise. Adding zero turns -0 into 0.
    private static double Tidy(double amount) => Math.Round(amount, 9) + 0.0;

    private static JsonDocument Parse(ReadOnlyMemory<byte> line)
    {
        try
        {
            return JsonDocument.Parse(line);
        }
        catch (JsonException e)
        {
            bool notFinite = line.Span.IndexOf("NaN"u8) >= 0 || line.Span.IndexOf("Inf"u8) >= 0;
            throw new ProgramException(
                notFinite && line.Span.Contains((byte)'{')
                    ? "its answer holds a number that is not finite."
                    : Answer.NotAnObject,
                e);
        }
    }

    private void Begin()
    {
        if (begun)
        {
            return;
        }

        begun = true;
        Queue("begin", json =>
        {
            json.WriteNumber("protocol", Protocol);
            json.WriteString("id", subject.Id);
            json.WriteString("sex", Words.Of(subject.Demographics.Sex));
            json.WriteNumber("age", subject.Demographics.AgeYears);
            json.WriteNumber("height_cm", subject.Demographics.HeightCm);
            json.WriteNumber("weight_kg", subject.Demographics.WeightKg);
            json.WriteNumber("period_s", periodSeconds);
            json.WriteString("controller", scenario.Controller.Name);
            json.WriteNumber("seed", scenario.Seed);
            json.WriteNumber("minutes", subject.Minutes ?? scenario.Minutes);
            json.WritePropertyName("parameters");
            JsonSerializer.Serialize(json, scenario.Controller.Varied
                .Where(setting => setting.Parameter is not null && program == scenario.Controller.Program)
                .ToDictionary(setting => setting.Parameter!, setting => setting.Value));
        });
    }

    private void Queue(string type, Action<Utf8JsonWriter> fields)
    {
        using (var json = new Utf8JsonWriter(unsent))
        {
            json.WriteStartObject();
            json.WriteString("type", type);
            fields(json);
            json.WriteEndObject();
        }

        unsent.Write("\n"u8);
    }

    private ProgramException Failure(ProgramException cause)
    {
        pool.ThrowIfInterrupted();
        process?.Kill();
        return new(
            $"{program} failed for patient '{subject.Id}' at {seconds} s: {cause.Message} {process?.WhatItSent}".Trim(),
            cause);
    }
}

/// <summary>A program's answer to a step.</summary>
internal readonly struct Answer(JsonElement root)
{
    public const string NotAnObject = "its answer is not a JSON object. Print anything else to standard error.";

    public double Number(string name) =>
        OptionalNumber(name) ?? throw new ProgramException($"its answer has no number for {name}.");

    public double? OptionalNumber(string name) =>
        root.ValueKind != JsonValueKind.Object ? throw new ProgramException(NotAnObject)
        : !root.TryGetProperty(name, out JsonElement field) || field.ValueKind == JsonValueKind.Null ? null
        : field.ValueKind == JsonValueKind.Number && field.TryGetDouble(out double x) && double.IsFinite(x) ? x
        : throw new ProgramException($"its {name} is not a finite number.");

    /// <summary>Every field that holds a finite number.</summary>
    public IEnumerable<(string Name, double Value)> Numbers() => root.EnumerateObject()
        .Where(field => field.Value.ValueKind == JsonValueKind.Number)
        .Select(field => (field.Name, Value: field.Value.GetDouble()))
        .Where(field => double.IsFinite(field.Value));
}
