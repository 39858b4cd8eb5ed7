using System.CommandLine;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Host.Commands;

/// <summary>The PATIENT of a command line.</summary>
internal sealed class PatientOptions
{
    private readonly Option<Sex?> sex =
        CliOptions.Parsed<Sex?>("--sex", "female|male", "The patient's sex", text => Words.ChooseSex(text));

    private readonly Option<double?> age = CliOptions.Number("--age", "YEARS", "The patient's age");
    private readonly Option<double?> height = CliOptions.Number("--height", "CM", "The patient's height");
    private readonly Option<double?> weight = CliOptions.Number("--weight", "KG", "The patient's weight");

    public IReadOnlyList<Option> All => [sex, age, height, weight];

    /// <summary>For the commands that read patients from a table.</summary>
    public static Option<SexCoding?> Coding() => CliOptions.Parsed<SexCoding?>(
        SexCoding.Option, "female=A,male=B", "What the numbers in a table's column of sexes mean", SexCoding.Parse);

    public bool AnyGiven(ParseResult line) => All.Any(option => line.GetResult(option) is not null);

    public StatedPatient Stated(ParseResult line) =>
        new(line.GetValue(sex), line.GetValue(age), line.GetValue(height), line.GetValue(weight));

    /// <summary>That patient, with whichever of the four were given.</summary>
    public Demographics Over(ParseResult line, Demographics patient)
    {
        var given = new Demographics(
            line.GetValue(sex) ?? patient.Sex,
            line.GetValue(age) ?? patient.AgeYears,
            line.GetValue(height) ?? patient.HeightCm,
            line.GetValue(weight) ?? patient.WeightKg);
        given.Validate();
        return given;
    }

    /// <summary>For a command that must not guess at any of the four.</summary>
    public Demographics Require(ParseResult line)
    {
        string[] missing = [.. All.Where(option => line.GetResult(option) is null).Select(option => option.Name)];
        return missing.Length == 0
            ? Over(line, Demographics.Paper)
            : throw new BadInputException($"the patient is incomplete. Add {string.Join(", ", missing)}.");
    }
}
