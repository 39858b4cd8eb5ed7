using System.Collections.Concurrent;
using System.CommandLine;
using NanoTiva.Host.Input;
using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Commands;

internal sealed class TwinCommand : CliCommand
{
    // Real cases leave about 6.5, and 1 in 100 more than this.
    private const double PoorResidualRms = 12;
    private const string AcceptOption = "--accept-doubtful-doses";

    private readonly Argument<string[]> recordings = new("RECORDING")
    {
        Description = "Files of BIS and doses that replay can read, or folders of them",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly PatientOptions patient = new();
    private readonly RecordingOptions reading = new();
    private readonly Option<string> outFolder = CliOptions.OutFolder("out/twins");

    private readonly Option<string?> population =
        CliOptions.Text("--population", "FILE", "A table of the patients, whose ids are the recordings' file names");

    private readonly Option<double?> minutes = CliOptions.Number(
        "--minutes", "M", "Use no more than this, from the first dose", RecordedCase.LeastMinutes, Scenario.MaxMinutes);

    private readonly Option<bool> acceptDoses = new(AcceptOption)
    {
        Description = "Also fit a recording that has a doubtful dose, or an empty column of remifentanil",
    };

    public TwinCommand()
        : base(
            "twin",
            "Fit a patient to each recorded case, so that controllers can be run on it",
            "twin case.csv --sex female --age 58 --height 160 --weight 55",
            "twin recordings/*.csv --population cases.csv --out twins")
    {
        Add(recordings);
        Array.ForEach<Option>([.. patient.All, population, minutes, acceptDoses, .. reading.All, outFolder], Add);
    }

    protected override int Run(ParseResult line, TextWriter output, TextWriter error)
    {
        ReadingOptions options = reading.Read(line, patient.Stated(line));
        PatientTable? table = Table(line, options.Patient.SexCoding);
        string[] files = Files(line.GetRequiredValue(recordings), line.GetValue(population));
        (string folder, string[] inputs) = (line.GetRequiredValue(outFolder), [.. files, .. table?.InputFiles ?? []]);
        TwinOutputs.Check(folder, inputs);
        table?.Warnings.ToList().ForEach(warning => Cli.Print(error, $"warning: {warning}"));

        double maxMinutes = line.GetValue(minutes) ?? Scenario.MaxMinutes;
        var fits = new FittedRecording?[files.Length];
        var skips = new SkippedRecording?[files.Length];
        StudyProgress.Show(error, files.Length, "recordings", (done, cancellation) => Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, files.Length), EnumerablePartitionerOptions.NoBuffering),
            new() { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = cancellation },
            index =>
            {
                try
                {
                    fits[index] = Fit(files[index], table, options, maxMinutes, line.GetValue(acceptDoses));
                }
                catch (BadInputException refusal)
                {
                    skips[index] = new(files[index], refusal.Message);
                }

                done();
            }));

        FittedRecording[] fitted = WithOwnIds(fits.OfType<FittedRecording>());
        SkippedRecording[] skipped = [.. skips.OfType<SkippedRecording>()];
        Array.ForEach(skipped, each => Cli.Print(error, $"skipped {each.File}: {each.Reason}"));
        foreach (FittedRecording each in fitted)
        {
            each.Warnings.ToList().ForEach(warning => Cli.Print(error, $"warning: twin {each.Id}: {warning}"));
        }

        if (fitted is [])
        {
            throw new BadInputException("no recording gave a twin, so nothing was written.");
        }

        new TwinOutputs(fitted, skipped).Write(folder, inputs, output);
        return ExitCode.Done;
    }

    /// <param name="table">Is no recording, although it may be among them.</param>
    private static string[] Files(string[] paths, string? table)
    {
        var visible = new EnumerationOptions { AttributesToSkip = FileAttributes.Hidden };
        IEnumerable<string> In(string path) =>
            Directory.Exists(path) ? Directory.GetFiles(path, "*", visible).Order(StringComparer.Ordinal)
            : Path.Exists(path) ? [path]
            : throw new BadInputException($"there is no file '{path}'.");

        string[] others = table is null ? [] : [FileIdentity.RealPath(table)];
        string[] files = [.. paths.SelectMany(In).ExceptBy(others, FileIdentity.RealPath)];
        return files is [] ? throw new BadInputException($"there are no recordings in {paths[0]}.") : files;
    }

    private static FittedRecording Fit(
        string file, PatientTable? table, ReadingOptions options, double maxMinutes, bool acceptDoses)
    {
        string id = Path.GetFileNameWithoutExtension(file).Trim();
        byte[] bytes = LogFile.Decode(InputFile.ReadBytes(file, Recording.MaxMegabytes));
        Recording recording;
        if (LogRecords.Find(bytes).Any())
        {
            var log = new LogReplay(bytes, file);
            recording = log.Replay().Recording with
            {
                Patient = log.Settings().Patient,
                Warnings = log.Failure is { } failure ? [failure] : [],
            };
        }
        else
        {
            if (table?.Find(id) is { } row)
            {
                (id, options) = (row.Id, options with { Patient = StatedPatient.Of(row.Demographics) });
            }

            recording = RecordingFile.Read(bytes, file, options);
        }

        var recorded = new RecordedCase(recording, maxMinutes);
        string[] wrongDoses = recording.EmptyRemifentanilColumns is { } empty
            ? [.. recording.DoseDoubts, $"{empty} is empty, so remifentanil may have been given and not recorded."]
            : [.. recording.DoseDoubts];
        if (wrongDoses is not [] && !acceptDoses)
        {
            throw new BadInputException($"doubtful doses: {string.Join(' ', wrongDoses)} A wrong dose would give a "
                + $"wrong patient. To fit the recording as it is, add {AcceptOption}.");
        }

        Twin twin = TwinFit.Of(id is "" ? "twin" : id, recorded);
        return new(file, twin, recording.Notes, [.. recording.Warnings, .. Doubts(recorded, twin)]);
    }

    private static IEnumerable<string> Doubts(RecordedCase recorded, Twin twin)
    {
        if (recorded.IsAwakeBisAssumed)
        {
            yield return $"there is no steady awake reading, so {Display.Short(recorded.AwakeBis)} is assumed.";
        }

        if (!recorded.HasRemifentanil)
        {
            yield return "no remifentanil is recorded. Propofol follows Eleveld's form without opioids, and the "
                + "response to remifentanil is a typical patient's.";
        }

        if (twin.ResidualRms > PoorResidualRms)
        {
            yield return $"the fit is poor, leaving {Display.Number(twin.ResidualRms, 1)} points. Check the doses' "
                + "units, and whether a drug was given that is not recorded.";
        }
    }

    // Files in different folders may have one name, as every trace.csv does.
    private static FittedRecording[] WithOwnIds(IEnumerable<FittedRecording> fitted)
    {
        HashSet<string> taken = [];
        return
        [
            .. fitted.Select(each =>
            {
                string id = each.Id;
                for (int number = 2; !taken.Add(id); number++)
                {
                    id = $"{each.Id}-{number}";
                }

                return each with { Twin = each.Twin with { Subject = each.Twin.Subject with { Id = id } } };
            }),
        ];
    }

    private PatientTable? Table(ParseResult line, SexCoding? sexCoding)
    {
        if (line.GetValue(population) is not { } path)
        {
            // A wrong value is refused once, and not for each recording.
            patient.Over(line, Demographics.Paper);
            return null;
        }

        return patient.AnyGiven(line)
            ? throw new BadInputException("give either --population, or --sex, --age, --height and --weight.")
            : new PatientTable(path, sexCoding);
    }
}
