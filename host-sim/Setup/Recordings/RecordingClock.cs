using System.Globalization;
using System.Text.RegularExpressions;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>Turns a file's clock times, with or without dates, into seconds. Give it the rows in order.</summary>
/// <param name="unitSeconds">The unit of the last part of "12:30", which alone could be minutes or seconds.</param>
internal sealed partial class RecordingClock(double? unitSeconds = null)
{
    private const int DaySeconds = 24 * 3600;

    private static readonly string[][] DateOrders =
    [
        ["yyyy/M/d", "yyyy/MMM/d", "yyyyMMdd"], ["M/d/yyyy", "M/d/yy", "MMM/d/yyyy", "MMM/d/yy"],
        ["d/M/yyyy", "d/M/yy", "d/MMM/yyyy", "d/MMM/yy"],
    ];

    private string? date;
    private double previous;
    private int day;
    private string? minute;

    /// <summary>Whether it says which day it is, by a date or as pandas's "0 days 00:00:10" does.</summary>
    public static bool HasDate(string text) => Has(text, "date") || Has(text, "days");

    public static bool IgnoresSummerTime(string text) => Has(text, "zone") || Has(text, "days");

    public double Seconds(string text)
    {
        // Most rows of a long export differ from the one before in their whole seconds alone.
        if (text is [.., ':', >= '0' and <= '5' and var tens, >= '0' and <= '9' and var ones]
            && minute is not null && text.AsSpan(..^2).SequenceEqual(minute))
        {
            previous += 10 * (tens - '0') + (ones - '0') - previous % 60;
            return (double)day * DaySeconds + previous;
        }

        GroupCollection parts =
            Stamp().Match(Words.Plain(text)) is { Success: true } match ? match.Groups : throw NotATime(text);
        double Part(string name) => parts[name].Success
            ? double.Parse(parts[name].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            : 0;

        double afternoon = parts["half"].Value is "p" or "P" ? 12 : 0;
        double hours = parts["half"].Success ? Part("h") % 12 + afternoon : Part("h");
        double seconds = 3600 * hours + 60 * Part("m") + Part("s");
        if (!parts["s"].Success && !parts["date"].Success && !parts["half"].Success)
        {
            seconds *= unitSeconds is 1 or 60 ? unitSeconds.Value / 60 : throw new BadInputException(
                $"{Place.Quote(text)} may be hours and minutes, or minutes and seconds. "
                + "Say which its last part is, with --time-unit min or --time-unit s.");
        }

        // Without dates, only a fall from late evening to early morning is midnight.
        day += parts["days"].Success ? (int)Part("days") - day
            : parts["date"].Success ? DaysTo(parts["date"].Value + parts["year"].Value, text)
            : previous < DaySeconds && previous - seconds > 0.9 * DaySeconds ? 1
            : 0;
        (previous, minute) = (seconds, parts["s"].Index == text.Length - 2 ? text[..^2] : null);
        double zone = (parts["sign"].Value == "-" ? -1 : 1) * (3600 * Part("zh") + 60 * Part("zm"));
        return (double)day * DaySeconds + seconds - zone;
    }

    private static bool Has(string text, string part) => Stamp().Match(Words.Plain(text)).Groups[part].Success;

    private static BadInputException NotATime(string text) =>
        new($"{Place.Quote(text)} is not a time. Write seconds, 13:05:20 or 2024-03-31 13:05:20.");

    private static int? DayNumber(string date, string[] formats)
    {
        string parts = string.Join('/', DatePart().Matches(date).Select(part => part.Value));
        return DateOnly.TryParseExact(parts, formats, CultureInfo.InvariantCulture, default, out DateOnly parsed)
            ? parsed.DayNumber
            : null;
    }

    // Only the step between two dates matters. Read the wrong way round it is a month or more, far beyond the
    // longest recording, so 01/02/2024 needs no guess.
    private int DaysTo(string next, string text)
    {
        int days = next == date ? 0 : DateOrders
            .Select(order => DayNumber(next, order) - DayNumber(date ?? next, order))
            .Where(step => step is not null)
            .MinBy(step => Math.Abs(step!.Value)) ?? throw NotATime(text);
        date = next;
        return days;
    }

    [GeneratedRegex(
        @"^(?:(?<days>-?[0-9]{1,4}) days?,? \+?|(?<date>[^:]{6,40})(?:[T,\s]|(?<=[a-z]{3}[0-9]{2,4}):))?"
        + "(?<h>[0-9]{1,4}):(?<m>[0-5][0-9])"
        + @"(?::(?<s>[0-5][0-9](?:[.,][0-9]+)?))?\s*(?:(?<half>[ap])\.?m\.?)?\s*"
        + @"(?<zone>Z|UTC|GMT|(?<sign>[-+])(?<zh>[0-9]{2}):?(?<zm>[0-9]{2})?)?(?<year> [0-9]{4})?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Stamp();

    // Weekdays and the ends of "March" and "31st" say nothing more.
    [GeneratedRegex("[0-9]+|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec", RegexOptions.IgnoreCase)]
    private static partial Regex DatePart();
}
