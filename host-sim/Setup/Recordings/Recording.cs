namespace NanoTiva.Host.Setup;

/// <summary>One drug in one second. Amounts are mg of propofol and µg of remifentanil.</summary>
/// <param name="Pumped">In the second that begins now. A case log can take back a little with a negative one.</param>
/// <param name="Bolus">Given by hand as the second begins.</param>
/// <param name="RecordedCe">The effect-site concentration that the file itself gives, such as a pump's.</param>
internal record struct RecordedDose(double Pumped, double Bolus, double? RecordedCe)
{
    public readonly bool IsGiven => Pumped > 0 || Bolus > 0;
}

/// <summary>One second of a recording.</summary>
/// <param name="Bis">The valid reading in force.</param>
/// <param name="ReadingSeconds">The time that the reading stands for if it is new in this second, or else 0.</param>
/// <param name="Target">The target, if the file gives one.</param>
internal record struct RecordedSecond(
    double? Bis, double? Sqi, int ReadingSeconds, double? Target, RecordedDose Propofol, RecordedDose Remifentanil)
{
    /// <summary>The suppression ratio that came with the reading, if the source has one.</summary>
    public double? SuppressionPercent { get; init; }

    /// <summary>The muscle activity that came with the reading, if the source has it.</summary>
    public double? EmgDb { get; init; }

    public readonly double? NewBis => ReadingSeconds > 0 ? Bis : null;
}

/// <summary>A case from any kind of file, with an entry for each second from time 0.</summary>
/// <param name="DosingFrom">When the drug history begins. Null for a file that has none.</param>
/// <param name="Notes">How the file was read, where that is not obvious.</param>
internal sealed record Recording(IReadOnlyList<RecordedSecond> Seconds, int? DosingFrom, IReadOnlyList<string> Notes)
{
    public const int MaxMegabytes = 128;
    public const int MaxHours = 48;
    public const int MaxSeconds = MaxHours * 3600;

    public IReadOnlyList<CaseMark> Marks { get; init; } = [];

    /// <summary>From the options and the file. Only a recording with doses needs one.</summary>
    public Demographics? Patient { get; init; }

    /// <summary>The syringe's strength. Null if it is not stated, or if there are several.</summary>
    public double? PropofolMgPerMl { get; init; }

    /// <inheritdoc cref="PropofolMgPerMl"/>
    public double? RemifentanilUgPerMl { get; init; }

    /// <summary>Where the file contradicts itself, so that the result may be wrong.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Those of the <see cref="Warnings"/> that say a dose is probably wrong.</summary>
    public IReadOnlyList<string> DoseDoubts { get; init; } = [];

    /// <summary>The file's columns for remifentanil, if it has some and all of them are empty.</summary>
    public string? EmptyRemifentanilColumns { get; init; }
}
