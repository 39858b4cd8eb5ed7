using System.Globalization;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>A way to write a clock time without separators, as 095500 and 20231120T145200 are written.</summary>
/// <param name="Pattern">As .NET writes it.</param>
internal sealed record CompactTime(string Pattern)
{
    public const string Option = "--time-format";

    // A spreadsheet's day numbers, such as 45123.5, fit hhmmss too. They would then span a second for each day.
    private const int MostDays = Recording.MaxHours / 24;

    public static IReadOnlyList<CompactTime> All { get; } =
    [
        new("HHmmss"), new("HHmm"), new("yyyyMMddHHmmssfff"), new("yyyyMMddHHmmss"), new("yyyyMMddHHmm"),
        new("yyMMddHHmmss"), new("yyMMddHHmm"),
    ];

    public string Name => Pattern.ToLowerInvariant();

    private bool HasDate => Pattern[0] == 'y';

    public static CompactTime Named(string name) => All[Words.IndexIn([.. All.Select(each => each.Name)], name)];

    /// <summary>
    /// Finds how a column without a unit is written. The choice is between plain numbers and each form that fits
    /// every cell. A leading zero rules plain numbers out, and so does a length that no count of seconds has. Beyond
    /// that, a reading is the only sensible one if it alone spaces the rows evenly.
    /// </summary>
    /// <returns>The readings that make sense. Null stands for plain numbers, and comes first.</returns>
    public static CompactTime?[] Readings(string[] cells)
    {
        int digits = cells[0].Split('.', ',')[0].Length;
        CompactTime[] forms =
            [.. All.Where(form => digits >= form.Pattern.Length - 1 && form.Parse(cells[0]) is not null)];
        bool mayCount = cells[0] is not ['0', > '0' and <= '9', ..] && NumberText.TryParse(cells[0]) < 1e10;
        List<(CompactTime? Form, double[] Times)> readings =
        [
            .. forms.Where(form => cells.All(cell => form.Parse(cell) is not null))
                .Select(form => (form, cells.Select(cell => form.Parse(cell)!.Value.Ticks / 1e7).ToArray()))
                .Where(reading => Span(reading.Item2) > MostDays),
        ];
        if (readings is [])
        {
            // One bad cell must not turn a clock into a count. It is refused when its row is read.
            return [mayCount ? null : forms.FirstOrDefault()];
        }

        if (mayCount && cells.All(cell => NumberText.TryParse(cell) is not null))
        {
            readings.Insert(0, (null, [.. cells.Select(cell => NumberText.TryParse(cell)!.Value)]));
        }

        readings = [.. readings.DistinctBy(reading => Span(reading.Times))];
        int[] even = [.. readings.Select(reading => EvenSteps(reading.Times))];
        bool settled = even.Max() >= 0.9 * (cells.Length - 1);
        return [.. readings.Where((_, i) => !settled || even[i] == even.Max()).Select(reading => reading.Form)];
    }

    /// <summary>The same time with separators, for <see cref="RecordingClock"/>.</summary>
    public string Expand(string cell) =>
        (Parse(cell) ?? throw new BadInputException($"{Place.Quote(cell)} is not a time of the form {Name}."))
        .ToString(HasDate ? "yyyy-MM-dd HH:mm:ss.FFF" : "HH:mm:ss.FFF", CultureInfo.InvariantCulture);

    private static double Span(double[] times) => Math.Round(times.Max() - times.Min(), 2);

    // How many steps from row to row have the commonest length.
    private static int EvenSteps(double[] times) =>
        times.Zip(times.Skip(1), (a, b) => Math.Round(b - a, 2)).CountBy(step => step).Max(step => step.Value);

    // A spreadsheet drops the zeros before a time of day, and pandas may add ".0".
    private DateTime? Parse(string cell)
    {
        string[] parts = Words.Plain(cell).TrimEnd('Z').Split('.', ',');
        string digits = HasDate
            ? string.Concat(parts[0].Where(c => c is not ('T' or ' ' or '_' or '-')))
            : parts[0].PadLeft(Pattern.Length, '0');
        double? fraction = parts switch
        {
            [""] => null,
            [_] or [_, "0"] => 0,
            [_, var decimals] when Pattern.EndsWith('s') => NumberText.TryParse($"0.{decimals}"),
            _ => null,
        };
        return fraction is not null && digits.Length == Pattern.Length
            && DateTime.TryParseExact(
                digits, Pattern, CultureInfo.InvariantCulture, DateTimeStyles.NoCurrentDateDefault, out DateTime time)
            && (!HasDate || time.Year is >= 1980 and < 2100)
            ? time.AddSeconds(fraction.Value)
            : null;
    }
}
