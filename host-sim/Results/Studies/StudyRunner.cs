using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Results;

/// <summary>Runs every controller on every patient. The result does not depend on the number of cores.</summary>
/// <param name="subjectAt">The patient with an index from 0. It is called from several threads.</param>
/// <param name="runCase">Throws <see cref="BadInputException"/> if the controller has no plan for the patient.</param>
internal sealed class StudyRunner(
    StudyDefinition study, Func<int, Subject> subjectAt, Func<Subject, NamedController, CaseResult> runCase)
{
    public int Cores { get; init; } = Environment.ProcessorCount;

    /// <param name="patientDone">Called once for each patient, from any thread.</param>
    /// <exception cref="BadInputException">No case at all could be run.</exception>
    /// <exception cref="OperationCanceledException">The cases under way were finished, and no more begun.</exception>
    public StudyResult Run(Action? patientDone = null, CancellationToken cancellation = default)
    {
        if (study.Count < 1 || study.Controllers.Count < 1)
        {
            throw new BadInputException("A study needs at least one patient and one controller.");
        }

        StudyArm[] arms =
            [.. study.Controllers.Distinct().Select(each => new StudyArm(each, study.Count, study.LongestSeconds))];
        try
        {
            Parallel.ForEach(
                Partitioner.Create(Enumerable.Range(0, study.Count), EnumerablePartitionerOptions.NoBuffering),
                new ParallelOptions { MaxDegreeOfParallelism = Cores, CancellationToken = cancellation },
                index =>
                {
                    Subject subject = subjectAt(index);
                    foreach (StudyArm arm in arms)
                    {
                        cancellation.ThrowIfCancellationRequested();
                        RunCase(arm, index, subject);
                    }

                    patientDone?.Invoke();
                });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return arms.Any(arm => arm.Bands is not null)
            ? new StudyResult(study, arms)
            : throw new BadInputException($"Every patient was refused. The first: {arms[0].Cases[0].Refusal}");
    }

    private void RunCase(StudyArm arm, int index, Subject subject)
    {
        try
        {
            CaseResult result = runCase(subject, arm.Controller);
            arm.Add(new(index, subject.Id, subject.Demographics, CaseMetrics.Of(result), null), result);
        }
        catch (BadInputException refusal)
        {
            arm.Add(new(index, subject.Id, subject.Demographics, null, refusal.Message));
        }
        catch (Exception error) when (error is not (OperationCanceledException or IOException))
        {
            string message = $"{error.Message}\nTo run it alone: {study.RerunCommand(subject.Id, arm.Controller)}";
            throw error is ProgramException
                ? new ProgramException(message, error)
                : new InvalidOperationException($"A case failed: {message}", error);
        }
    }
}
