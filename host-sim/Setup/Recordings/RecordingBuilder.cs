using MathNet.Numerics.Statistics;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>One drug's cells in a row. Null is an empty cell.</summary>
internal readonly record struct DoseCells(double? RatePerSecond, double? Bolus, double? Ce);

/// <summary>A row as the file has it: at any time, and with a BIS that may be no reading at all.</summary>
internal readonly record struct Sample(double Seconds, double? Bis, double? Sqi)
{
    public double? Target { get; init; }

    public DoseCells Propofol { get; init; }

    public DoseCells Remifentanil { get; init; }
}

/// <summary>Decides which readings are valid, and puts rows at any spacing on a grid of seconds.</summary>
internal sealed class RecordingBuilder(string file)
{
    private const double LeastSqi = 50;
    private const double SqiLastsSeconds = 10;
    private const int MaxReadingSeconds = 60;
    private const int MaxRowsAtOneTime = 5;
    private const int NotableGapSeconds = 60;

    private readonly List<Sample> samples = [];
    private double origin;
    private int rowsAtThisTime;

    public List<string> Notes { get; } = [];

    public bool IsEmpty => samples.Count == 0;

    /// <param name="time">Where the row's time stands in the file.</param>
    public void Add(Place time, Sample sample)
    {
        origin = IsEmpty ? sample.Seconds : origin;
        double seconds = Math.Round(sample.Seconds - origin, 3);
        double step = IsEmpty ? 1 : seconds - samples[^1].Seconds;
        rowsAtThisTime = step == 0 ? rowsAtThisTime + 1 : 1;
        string? problem =
            step < 0 ? $"time runs backwards by {Display.Short(-step)} s. Sort the rows by time, correct this one, "
                + "or give each case its own file."
            : seconds > Recording.MaxSeconds ? $"this is more than {Recording.MaxHours} hours after the first row, "
                + "the limit for a recording. Check the time and its unit, or split the file."
            : rowsAtThisTime > MaxRowsAtOneTime ? $"{rowsAtThisTime} rows have this one time. "
                + "If a spreadsheet has rounded the times, export them again with their seconds."
            : null;
        if (problem is not null)
        {
            throw time.Refuse(problem);
        }

        // A monitor's clock can skip a second and then give the next one twice.
        if (step == 0 && samples is [.., var before, { Bis: not null } last] && last.Seconds - before.Seconds == 2)
        {
            samples[^1] = last with { Seconds = seconds - 1 };
        }

        samples.Add(sample with { Seconds = seconds });
    }

    public Recording Build()
    {
        if (IsEmpty || Second(samples[^1]) == 0)
        {
            throw new Place(file, 0).Refuse("a recording needs rows at two times or more, at least a second apart.");
        }

        var grid = new RecordedSecond[Second(samples[^1]) + 1];
        PlaceReadings(grid);
        RecordedDose[] propofol = Doses("propofol", sample => sample.Propofol, grid.Length);
        RecordedDose[] remifentanil = Doses("remifentanil", sample => sample.Remifentanil, grid.Length);
        foreach (Sample sample in samples.Where(sample => sample.Target is not null))
        {
            grid[Second(sample)].Target = sample.Target;
        }

        for (int t = 0; t < grid.Length; t++)
        {
            (grid[t].Propofol, grid[t].Remifentanil) = (propofol[t], remifentanil[t]);
            grid[t].Target ??= t > 0 ? grid[t - 1].Target : null;
        }

        int firstDose = Array.FindIndex(grid, second => second.Propofol.IsGiven || second.Remifentanil.IsGiven);
        return firstDose >= 0 || grid.Any(second => second.Bis is not null)
            ? new Recording(grid, firstDose < 0 ? null : firstDose, Notes)
            : throw new Place(file, 0).Refuse(
                "there is no dose and no valid reading to replay. A reading needs a BIS, and an SQI of 50 to 100 "
                + "if the file has SQI.");
    }

    private static int Second(Sample sample) => (int)Math.Round(sample.Seconds, MidpointRounding.AwayFromZero);

    // BIS 0 is both a flat EEG and what monitors send without a signal. Only its own SQI tells them apart.
    private static bool IsValid(double bis, double? ownSqi, double? recentSqi) =>
        bis is >= 0 and <= 100 && (ownSqi ?? recentSqi) is null or (>= LeastSqi and <= 100)
        && (bis > 0 || ownSqi is not null);

    private void PlaceReadings(RecordedSecond[] grid)
    {
        int spacing = UsualSpacing(), previous = -spacing, leftOut = 0, readings = 0;
        Sample? lastSqi = null;
        foreach (Sample sample in samples)
        {
            lastSqi = sample.Sqi is null ? lastSqi : sample;
            if (sample.Bis is not { } bis)
            {
                continue;
            }

            int t = Second(sample);
            double? sqi = sample.Seconds - lastSqi?.Seconds <= SqiLastsSeconds ? lastSqi?.Sqi : null;
            bool valid = IsValid(bis, sample.Sqi, sqi);
            grid.AsSpan(t, Math.Min(spacing, grid.Length - t))
                .Fill(valid ? new RecordedSecond { Bis = bis, Sqi = sqi } : default);
            grid[t].ReadingSeconds = valid ? Math.Clamp(t - previous, 1, Math.Min(spacing, MaxReadingSeconds)) : 0;
            (previous, readings, leftOut) = (t, readings + 1, leftOut + (valid ? 0 : 1));
        }

        if (leftOut > 0)
        {
            Notes.Add($"{leftOut} of {readings} readings are left out as no signal or a poor one.");
        }
    }

    // Nine in ten readings are followed this soon. A longer wait is a gap in the signal.
    private int UsualSpacing()
    {
        int[] times = [.. samples.Where(sample => sample.Bis is not null).Select(Second).Distinct()];
        return times.Length < 2
            ? 1
            : (int)times.Zip(times.Skip(1), (from, to) => (double)(to - from))
                .QuantileCustom(0.9, QuantileDefinition.EmpiricalInvCDF);
    }

    private RecordedDose[] Doses(string drug, Func<Sample, DoseCells> cellsOf, int length)
    {
        var doses = new RecordedDose[length];
        (double from, double rate) = (0, 0);
        (double From, double Seconds) longestHold = (0, 0);
        void HoldUntil(double to)
        {
            for (int t = (int)from; t < Math.Min(to, length); t++)
            {
                doses[t].Pumped += rate * (Math.Min(to, t + 1) - Math.Max(from, t));
            }

            longestHold = rate > 0 && to - from > longestHold.Seconds ? (from, to - from) : longestHold;
        }

        foreach (Sample sample in samples)
        {
            DoseCells cells = cellsOf(sample);
            doses[Second(sample)].Bolus += cells.Bolus ?? 0;
            doses[Second(sample)].RecordedCe = cells.Ce ?? doses[Second(sample)].RecordedCe;
            if (cells.RatePerSecond is { } next)
            {
                HoldUntil(sample.Seconds);
                (from, rate) = (sample.Seconds, next);
            }
        }

        HoldUntil(length);
        if (longestHold.Seconds > NotableGapSeconds)
        {
            Notes.Add($"The {drug} rate is not recorded for {longestHold.Seconds:0} s after "
                + $"{Display.Clock(longestHold.From)}. In every gap the last rate is taken to run on.");
        }

        return doses;
    }
}
