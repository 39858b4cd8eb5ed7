namespace NanoTiva.Host.Results;

/// <summary>Every figure of a study, drawn once for the report and for the files of <c>--figures</c>.</summary>
internal sealed class StudyFigureSet
{
    private readonly StudyResult result;

    public StudyFigureSet(StudyStatistics statistics)
    {
        result = statistics.Result;
        var comparisons = new ComparisonFigures(statistics);
        var courses = new StudyFigures(result);
        Differences = comparisons.Differences();
        Sweeps = [.. result.Definition.SweptKeys.Select(comparisons.Sweep)];
        Courses = [.. result.Arms.Select(arm => arm.Bands is null ? null : courses.Course(arm))];
        Worst = [.. result.Arms.Select(arm => arm.Worst.Any() ? StudyFigures.Worst(arm) : null)];
    }

    /// <summary>Here and in the lists, null is a figure with nothing to show.</summary>
    public Figure? Differences { get; }

    public IReadOnlyList<Figure?> Sweeps { get; }

    /// <summary>One for each arm.</summary>
    public IReadOnlyList<Figure?> Courses { get; }

    public IReadOnlyList<Figure?> Worst { get; }

    /// <summary>The files that a study may write. They are known before it runs.</summary>
    public static string[] FileNames(StudyDefinition study)
    {
        var names = new FileNames("figures", "svg");
        string[] arms = [.. study.Controllers.Select(controller => controller.Name).Distinct()];
        return
        [
            names.For("differences"),
            .. study.SweptKeys.Select(key => names.For("sweep", key)),
            .. arms.Select(arm => names.For("course", arm)),
            .. arms.Select(arm => names.For("worst", arm)),
        ];
    }

    public IEnumerable<OutputFile> Files() =>
        from named in FileNames(result.Definition).Zip([Differences, .. Sweeps, .. Courses, .. Worst])
        where named.Second is not null
        select FigureSvg.Of(named.First, named.Second!);
}
