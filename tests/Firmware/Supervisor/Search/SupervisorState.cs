using System.Reflection;
using NanoTiva.Control;
using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Tests.Firmware;

/// <summary>Why nothing may be given until a start is accepted, as an onlooker would say it.</summary>
internal enum Bar
{
    None,
    NeverStarted,
    Stop,
    End,
    Hang,
    DevicesGone,
    Restart,
}

/// <summary>What the properties need to know of the past, from the inputs and decisions alone.</summary>
/// <param name="ManualUlPerHour">Propofol's order while the operator sets the rates.</param>
internal readonly record struct Past(
    Bar Bar, bool History, bool UnknownDrug, int? ManualUlPerHour = null, string? Broken = null)
{
    /// <summary>Of a manual rate, only whether it is zero tells two states apart.</summary>
    public Past Outline => this with { ManualUlPerHour = ManualUlPerHour > 0 ? 1 : ManualUlPerHour };
}

/// <summary>
/// A supervisor's whole state. Two count as the same if they differ only in numbers that no branch on the way to a
/// phase or an order tells apart: a timer is at rest, running or run out, and a BIS is awake, on target or too deep.
/// The timers that only raise alarms, and the volume accounts, are carried along but not told apart.
/// </summary>
internal sealed class SupervisorState : IEquatable<SupervisorState>
{
    private static readonly (FieldInfo[] Path, double[] Thresholds)[] Cases =
    [
        Field("Phase", [.. Enum.GetValues<Phase>().Skip(1).Select(phase => (double)phase)]),
        Field("Decision.Mode", 1, 2, 3, 4, 5),
        Field("_secondsToStep", 2),
        Field("_asleepSeconds", 1),
        Field("Signal._validTenths", 0, 400, 750),
        Field("Signal._unconfirmedTenths", 0),
        Field("Signal._ageSeconds", 1, 3),
        Field("Signal._readings", 1, 2, 3),
        Field("Signal.IsLost", 1),
        Field("_contact._monitorSeconds", 1),
        Field("_contact._propofolSeconds", 1),
        Field("_contact._remifentanilSeconds", 1),
        Field("Dosing._failures", 1, 3),
        Field("Dosing.PropofolLevel.HasLearnt", 1),
        Field("Dosing.PropofolLevel._unsettledSeconds", 1),
        Field("Dosing.Propofol._controlledSeconds", 60),
        Field("Dosing.Propofol._withheld", 1),
        Field("Dosing.Remifentanil._controlledSeconds", 60),
    ];

    private readonly double[] numbers;
    private readonly long key;

    public SupervisorState(CaseSupervisor supervisor, Past past)
    {
        var copy = new Copier(null);
        Serialize(supervisor, copy);
        (numbers, Past, Phase) = ([.. copy.Written], past, supervisor.Phase);
        Flows = supervisor.Decision.Propofol.MicrolitresPerHour > 0
            && supervisor.Decision.Remifentanil.MicrolitresPerHour > 0;
        key = Flows ? 1 : 0;
        foreach ((FieldInfo[] path, double[] thresholds) in Cases)
        {
            object value = supervisor;
            foreach (FieldInfo field in path)
            {
                value = field.GetValue(value)!;
            }

            int at = Array.BinarySearch(thresholds, ((IConvertible)value).ToDouble(null));
            key = key * (thresholds.Length + 1) + (at < 0 ? ~at : at + 1);
        }
    }

    public Past Past { get; }

    public Phase Phase { get; }

    /// <summary>Both pumps have been ordered a rate.</summary>
    public bool Flows { get; }

    public void PutInto(CaseSupervisor supervisor) => Serialize(supervisor, new Copier(numbers));

    public bool Equals(SupervisorState? other) =>
        other is not null && key == other.key && Past.Outline == other.Past.Outline;

    public override bool Equals(object? obj) => Equals(obj as SupervisorState);

    public override int GetHashCode() => HashCode.Combine(key, Past.Outline);

    private static void Serialize(CaseSupervisor supervisor, StateCodec codec)
    {
        supervisor.SerializeHistory(codec);
        supervisor.SerializeRest(codec);
    }

    private static (FieldInfo[], double[]) Field(string path, params double[] thresholds)
    {
        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        List<FieldInfo> fields = [];
        foreach (string name in path.Split('.'))
        {
            Type owner = fields is [.., FieldInfo last] ? last.FieldType : typeof(CaseSupervisor);
            fields.Add(owner.GetField(name, Any) ?? throw new MissingFieldException(owner.Name, name));
        }

        return ([.. fields], thresholds);
    }

    private sealed class Copier(double[]? stored) : StateCodec
    {
        private int at;

        public List<double> Written { get; } = new(stored is null ? 100 : 0);

        public override double Number(double value)
        {
            if (stored is not null)
            {
                return stored[at++];
            }

            Written.Add(value);
            return value;
        }
    }
}
