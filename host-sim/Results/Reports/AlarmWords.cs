using System.Globalization;
using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Host.Results;

/// <summary>An alarm in plain words, and what the operator should do about it.</summary>
internal sealed record AlarmWords(string Meaning, string Advice)
{
    private static readonly Rows Table = new();

    /// <param name="name">As the operator port and the trace give it.</param>
    public static AlarmWords Of(string name) => Table.ByName.GetValueOrDefault(name) ?? new(name, "");

    private sealed class Rows : IAlarmRows
    {
        public Rows() => AlarmTable.List(this);

        public Dictionary<string, AlarmWords> ByName { get; } = [];

        public void Add(
            Alarms alarm, string name, AlarmPriority priority, int delaySeconds, string meaning, string condition,
            string clears, string advice)
        {
            foreach (string drug in (string[])["propofol", "remifentanil"])
            {
                ByName[name.Replace(AlarmTable.Drug, drug)] = new(
                    meaning.Replace(AlarmTable.Drug, CultureInfo.InvariantCulture.TextInfo.ToTitleCase(drug)),
                    advice.Replace(AlarmTable.Drug, drug));
            }
        }
    }
}
