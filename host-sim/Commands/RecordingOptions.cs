using System.CommandLine;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Commands;

/// <summary>The options that say how a recording is read, where the file says too little or is wrong.</summary>
internal sealed class RecordingOptions
{
    private readonly DoseOptionSet propofol = new(Drug.Propofol), remifentanil = new(Drug.Remifentanil);

    private readonly Option<string?> bisColumn =
        CliOptions.Text("--bis-column", "NAME", "The column of BIS, by heading or number");

    private readonly Option<string?> timeColumn = CliOptions.Text("--time-column", "NAME", "The column of times");

    private readonly Option<Unit?> timeUnit = UnitOption(
        "--time-unit", "s|min|h|d|ms", "The unit of times whose heading has none", unit => unit.Kind == "s");

    private readonly Option<CompactTime?> timeFormat = CliOptions.Parsed<CompactTime?>(
        CompactTime.Option, "hhmmss|hhmm|...", "The form of clock times without colons", CompactTime.Named);

    private readonly Option<SexCoding?> sexCoding = PatientOptions.Coding();

    private readonly Option<double?> interval =
        CliOptions.Number("--interval", "SECONDS", "The time between rows, for a file without times", 0.001, 3600);

    private readonly Option<ClockJump?> clockJump = CliOptions.Parsed<ClockJump?>(
        "--clock-jump", "summer-time|gap", "What a jump of an hour is", text => Words.Choose<ClockJump>(text));

    private readonly Option<string?> session =
        CliOptions.Text("--session", "ID", "Which case of a file that has several. Without it they are listed");

    private readonly Option<string[]> ignored =
        new("--ignore-column") { HelpName = "NAME", Description = "A column to leave unread. May be repeated" };

    public IReadOnlyList<Option> All =>
    [
        .. propofol.All, .. remifentanil.All, bisColumn, timeColumn, timeUnit, timeFormat, interval, clockJump, session,
        ignored, sexCoding,
    ];

    public ReadingOptions Read(ParseResult line, StatedPatient patient) => new()
    {
        Patient = patient with { SexCoding = line.GetValue(sexCoding) },
        Propofol = propofol.Read(line),
        Remifentanil = remifentanil.Read(line),
        BisColumn = line.GetValue(bisColumn),
        TimeColumn = line.GetValue(timeColumn),
        TimeUnit = line.GetValue(timeUnit),
        TimeFormat = line.GetValue(timeFormat),
        IntervalSeconds = line.GetValue(interval),
        ClockJump = line.GetValue(clockJump),
        Session = line.GetValue(session),
        IgnoredColumns = line.GetValue(ignored) ?? [],
    };

    private static Option<Unit?> UnitOption(string name, string examples, string description, Func<Unit, bool> fits) =>
        CliOptions.Parsed<Unit?>(name, examples, description, text =>
            new Heading(text) is { Stem: "", Unit: { } unit } && fits(unit)
                ? unit
                : throw new BadInputException($"{Place.Quote(text)} is not such a unit. Write one like {examples}."));

    private sealed class DoseOptionSet(Drug drug)
    {
        private readonly Option<string?> column = CliOptions.Text(
            drug.ColumnOption, "NAME", $"The column of the {drug.Name} rate or running total, by heading or number");

        private readonly Option<Unit?> unit = UnitOption(
            drug.UnitOption,
            "mL/h|mg/kg/h|ug/kg/min|mL|...",
            "Its unit, in place of the heading's",
            unit => unit.IsRate || unit.IsAmount);

        private readonly Option<double?> strength =
            CliOptions.Number(drug.StrengthOption, "N", "The syringe's concentration, for doses in mL", 1, 250);

        public Option[] All => [column, unit, strength];

        public DoseOptions Read(ParseResult line) =>
            new(line.GetValue(column), line.GetValue(unit), line.GetValue(strength));
    }
}
