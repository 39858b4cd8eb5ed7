using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Results;

/// <summary>A study's folder, with what it takes to repeat it: its patients and, on request, each trace.</summary>
internal sealed class StudyArchive : IDisposable
{
    private const string TracesFolder = "traces";

    private readonly Dictionary<(string PatientId, NamedController), string> traces = [];
    private readonly OutputFile[] population = [];

    /// <summary>Call before the study runs. See <see cref="OutputFolder.Open"/>.</summary>
    public StudyArchive(string path, StudyDefinition study, IReadOnlyList<Subject> patients, bool withTraces)
    {
        var names = new FileNames(TracesFolder);
        foreach (Subject patient in withTraces ? patients : [])
        {
            foreach (NamedController controller in study.Controllers)
            {
                traces.TryAdd((patient.Id, controller), names.For(patient.Id, controller.Name));
            }
        }

        OutputFolder Open(OutputFile[] files) => StudyOutputs.Open(
            path,
            [.. files.Select(file => file.Name), .. traces.Values, .. StudyOutputs.FigureNames(study)],
            [.. study.Resolved.InputFiles, .. study.Controllers.Select(controller => controller.File)]);

        // The usual names may be those of the user's own files. Any other cause is met under free names too.
        for (int attempt = 0; Folder is null; attempt++)
        {
            string prefix = attempt switch { 0 => "", 1 => "study-", _ => $"study-{attempt}-" };
            population = PopulationOutput.Files(patients, prefix, modelled: study.Resolved.Plant is null);
            try
            {
                Folder = Open(population);
            }
            catch (BadInputException) when (population.Any(file => Path.Exists(Path.Join(path, file.Name))))
            {
            }
        }
    }

    public OutputFolder Folder { get; }

    /// <summary>Keeps a case's trace, if traces were asked for. Any thread may call it.</summary>
    public CaseResult Keep(Subject patient, NamedController controller, CaseResult result)
    {
        if (traces.TryGetValue((patient.Id, controller), out string? name))
        {
            Folder.Stage(CaseOutputs.Trace(name, result.Rows));
        }

        return result;
    }

    /// <summary>Makes the study's outputs appear, with its patients and traces.</summary>
    public void Write(StudyResult result, TextWriter terminal)
    {
        Array.ForEach(population, Folder.Stage);
        StudyOutputs.Write(result, Folder, terminal);
        terminal.WriteLine($"The patients are in {population[0].Name}"
            + (traces.Count > 0 ? $", and each case's trace is in {TracesFolder}/." : "."));
    }

    public void Dispose() => Folder.Dispose();
}
