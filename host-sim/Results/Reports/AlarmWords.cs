namespace NanoTiva.Host.Results;

/// <summary>An alarm in plain words, and what the operator should do about it.</summary>
internal sealed record AlarmWords(string Meaning, string Advice)
{
    private static readonly Dictionary<string, AlarmWords> ByName = new(
    [
        Entry("no-plan", "There is no plan", "Load the plan for this patient."),
        Entry(
            "case-under-way",
            "The patient may already have had drug",
            "Nothing is being given. A resumed case needs 'start'. For a new patient, type 'new' and then 'start'; "
            + "otherwise dose by hand."),
        Entry(
            "history-restored",
            "The case was restored after a restart",
            "Check that it is the same patient. Announce any bolus, then type 'start'."),
        Entry(
            "interrupted",
            "Dosing was interrupted",
            "Check that it is the same patient. Announce any bolus, then type 'start'."),
        Entry(
            "signal-lost",
            "No usable BIS",
            "Check the sensor and the monitor's cable, and watch the patient."),
        Entry(
            "bis-high",
            "BIS is far above the target",
            "The patient may be waking. Check the lines, syringes and stimulation."),
        Entry(
            "bis-low",
            "BIS is far below the target",
            "Check the sensor, and announce any bolus. If in doubt, type 'stop'."),
        Entry(
            "ceiling",
            "A dose ceiling is keeping BIS above the target",
            "Check that the drug reaches the patient. Any more must be given by hand."),
        Entry(
            "solver",
            "The controller cannot work out a rate",
            "It holds the present level. If this lasts, type 'stop' and dose by hand."),
        Entry("overrun", "The controller fell behind the clock", "Close other programs, and check both pumps."),
        Entry("log-failed", "The case log cannot be written", "Dosing goes on. Free some space on the disk."),
        Entry(
            "journal-failed",
            "The case cannot be saved",
            "It will not survive a reset. Check the storage, and keep the power on."),
        Entry(
            "journal-damaged",
            "The saved case is damaged",
            "The drug history is unknown. Dose by hand, or type 'new' for a new patient."),
        Entry("journal-slow", "Saving the case is slow", "Dosing goes on. Check the storage after the case."),
        .. OfPump("Propofol", "propofol"),
        .. OfPump("Remifentanil", "remifentanil"),
    ]);

    /// <param name="name">As the operator port and the trace give it.</param>
    public static AlarmWords Of(string name) => ByName.GetValueOrDefault(name) ?? new(name, "");

    private static KeyValuePair<string, AlarmWords> Entry(string name, string meaning, string advice) =>
        new(name, new(meaning, advice));

    private static KeyValuePair<string, AlarmWords>[] OfPump(string title, string drug) =>
    [
        Entry($"{drug}-silent", $"{title} pump does not answer", "Check its power and cable. It stops by itself."),
        Entry(
            $"{drug}-fault",
            $"{title} pump is not doing as told",
            "Check its display, the syringe and the drive. If this lasts, type 'stop'."),
        Entry($"{drug}-stalled", $"{title} line is blocked", "Clear the line. The pump is tried again by itself."),
        Entry($"{drug}-empty", $"{title} syringe is empty", $"Change it, then type 'syringe {drug}'."),
        Entry($"{drug}-paused", $"{title} pump was stopped at its keypad", "Type 'start' when it may run again."),
        Entry($"{drug}-restarted", $"{title} pump stopped and was restarted", "Check its power and cable."),
        Entry($"{drug}-low", $"{title} syringe is nearly empty", $"Change it soon, then type 'syringe {drug}'."),
    ];
}
