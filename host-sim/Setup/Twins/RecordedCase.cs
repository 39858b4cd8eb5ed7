using MathNet.Numerics.Statistics;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>The part of a recording that can identify a patient: from the first dose to the last reading.</summary>
internal sealed class RecordedCase
{
    public const int LeastMinutes = 10;

    private const int AwakeWithinSeconds = 120, NoEffectSeconds = 30;
    private const int FallSeconds = 300;
    private const double AsleepBis = 70, UsualAwakeBis = 95;

    /// <param name="maxMinutes">What comes after this is left out.</param>
    /// <exception cref="BadInputException">It cannot identify a patient. The message says why.</exception>
    public RecordedCase(Recording recording, double maxMinutes)
    {
        RecordedSecond[] all = [.. recording.Seconds];
        int firstPropofol = Array.FindIndex(all, second => second.Propofol.IsGiven);
        if (firstPropofol < 0 || recording.Patient is null)
        {
            throw new BadInputException(
                $"no doses: it records {(recording.DosingFrom is null ? "neither drug" : "no propofol")}.");
        }

        Patient = recording.Patient;
        StartSeconds = Array.FindIndex(all, second => second.Propofol.IsGiven || second.Remifentanil.IsGiven);
        int limit = Math.Min(all.Length - 1, StartSeconds + (int)Math.Round(maxMinutes * 60));
        int end = Array.FindLastIndex(all, limit, second => second.NewBis is not null);
        RefuseTooShort(all[firstPropofol..Math.Max(firstPropofol, end)]);
        int awakeFrom = Math.Max(0, StartSeconds - AwakeWithinSeconds);
        RefuseNeverAwake(all[awakeFrom..(firstPropofol + AwakeWithinSeconds)]);
        double awake = all[awakeFrom..(firstPropofol + NoEffectSeconds)].Select(second => second.Bis).Median();
        IsAwakeBisAssumed = awake is not >= CaseSupervisor.AwakeBis;
        AwakeBis = IsAwakeBisAssumed ? UsualAwakeBis : awake;
        RefuseUnseenFall(all[firstPropofol..end]);
        Seconds = all[StartSeconds..(end + 1)];
        PropofolFromSeconds = firstPropofol - StartSeconds;
    }

    public Demographics Patient { get; }

    /// <summary>The time of the first dose in the recording.</summary>
    public int StartSeconds { get; }

    /// <summary>From the first dose.</summary>
    public RecordedSecond[] Seconds { get; }

    public int PropofolFromSeconds { get; }

    public bool HasRemifentanil => Seconds.Any(second => second.Remifentanil.IsGiven);

    public double AwakeBis { get; }

    /// <summary>Whether the readings before the propofol acted were missing, or too low to be an awake level.</summary>
    public bool IsAwakeBisAssumed { get; }

    /// <summary>
    /// The last reading's time, or the last propofol's if the patient then wakes. That waking would not have happened
    /// under a controller that went on dosing.
    /// </summary>
    public int AnaesthesiaSeconds
    {
        get
        {
            int stop = Array.FindLastIndex(Seconds, second => second.Propofol.IsGiven);
            bool wakes = stop >= LeastMinutes * 60 && Seconds.Skip(stop).Count(second => second.Bis > AsleepBis) > 60;
            return wakes ? stop : Seconds.Length - 1;
        }
    }

    private static void RefuseTooShort(RecordedSecond[] fromPropofol)
    {
        // A minute's grace lets a case of the least length count from a first dose that is a little late.
        int withSignal = fromPropofol.Count(second => second.Bis is not null);
        if (fromPropofol.Length < (LeastMinutes - 1) * 60 || withSignal < LeastMinutes * 60 / 2)
        {
            throw new BadInputException(
                $"too short: from the first propofol it has {Display.Short(Math.Round(withSignal / 60.0, 1))} min of "
                + $"BIS. A twin needs {LeastMinutes} min, with a signal for half of that.");
        }
    }

    private static void RefuseNeverAwake(RecordedSecond[] beginning)
    {
        double? highest = beginning.Max(second => second.Bis);
        if (highest is not >= CaseSupervisor.AwakeBis)
        {
            throw new BadInputException(
                "no induction: around the first propofol "
                + (highest is null ? "there is no reading" : $"BIS is no higher than {Display.Number(highest, 0)}")
                + $", and an awake patient reads {CaseSupervisor.AwakeBis} or more.");
        }
    }

    private static void RefuseUnseenFall(RecordedSecond[] fromPropofol)
    {
        if (fromPropofol.Take(FallSeconds).Count(second => second.Bis is not null) < FallSeconds / 4)
        {
            throw new BadInputException(
                $"no induction: most of the {FallSeconds / 60} min after the first propofol has no signal.");
        }

        if (fromPropofol.Count(second => second.Bis < AsleepBis) < 60)
        {
            throw new BadInputException($"no induction: BIS is not below {AsleepBis} for as much as a minute.");
        }
    }
}
