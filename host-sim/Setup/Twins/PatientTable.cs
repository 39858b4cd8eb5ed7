using System.Text.RegularExpressions;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>A table of patients in which recordings are looked up by name. A bad row fails only its own.</summary>
internal sealed partial class PatientTable
{
    private readonly string path;
    private readonly PopulationFile file;
    private readonly ILookup<string, PatientSpec> patients;

    public PatientTable(string path, SexCoding? sexCoding)
    {
        this.path = path;
        file = PopulationFile.Read(path, new Scenario().Patient, skipUnusable: true, sexCoding);
        patients = file.Patients.ToLookup(patient => Key(patient.Id));
    }

    public IEnumerable<string> InputFiles => [path, .. file.DisturbanceFiles];

    /// <summary>The file's, but for those of single rows.</summary>
    public IEnumerable<string> Warnings => file.Warnings.Where(
        warning => !file.Unusable.Exists(row => warning.EndsWith(row.Cause, StringComparison.Ordinal)));

    /// <param name="name">A recording's file name, without its extension.</param>
    public PatientSpec Find(string name)
    {
        string key = Key(name);
        PatientSpec[] found = [.. patients[key]];
        return Array.Find(found, patient => patient.Id == name) ?? found switch
        {
            [var only] => only,
            [var one, var other, ..] => throw new BadInputException(
                $"{path} has both {Place.Quote(one.Id)} and {Place.Quote(other.Id)}. Name the file exactly as one."),
            _ => throw new BadInputException(file.Unusable.Find(row => Key(row.Id) == key).Cause
                ?? $"{path} has no patient {Place.Quote(name)}. Name each recording after its patient's id."),
        };
    }

    // 35, 0035, case35 and vitaldb-0035 are one id.
    private static string Key(string id) => Padding().Replace(id.ToLowerInvariant(), "");

    [GeneratedRegex("^(?:case|vitaldb)[-_ ]?(?=[0-9])|(?<![0-9])0+(?=[0-9])")]
    private static partial Regex Padding();
}
