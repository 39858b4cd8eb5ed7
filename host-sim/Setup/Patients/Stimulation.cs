namespace NanoTiva.Host.Setup;

internal enum StimulationProfile
{
    None,

    /// <summary>+10 from 600 s to 900 s, as in the Monte Carlo benchmark.</summary>
    Step,

    /// <summary>After Struys et al., Anesthesiology 2004;100:640.</summary>
    Realistic,

    /// <summary>After Dumont, Martinez and Ansermino, Int J Adapt Control Signal Process 2009;23:435.</summary>
    Simple,

    /// <summary>After Ionescu et al., IEEE Access 2021;9:8680.</summary>
    Realistic2,
}

/// <summary>What surgery adds to the BIS. Each profile is straight lines between corners, and zero outside.</summary>
internal static class Stimulation
{
    private static readonly (double Minute, double Bis)[] Step = [(9.99, 0), (10, 10), (14.99, 10), (15, 0)];

    private static readonly (double Minute, double Bis)[] Realistic =
    [
        (9.9, 0), (10, 20), (12, 20), (13, 0), (19.9, 0), (20.2, 20), (21, 20), (21.5, 0), (26, -20), (27, 20),
        (28, 10), (36, 10), (37, 30), (37.5, 30), (38, 10), (41, 10), (41.5, 30), (42, 30), (43, 10), (47, 10),
        (47.5, 30), (50, 30), (51, 10), (56, 10), (56.5, 0),
    ];

    private static readonly (double Minute, double Bis)[] Simple =
        [(19.9, 0), (20, 20), (23, 20), (24, 15), (26, 12.5), (30, 10.5), (37, 10), (40, 4), (45, 0.5), (50, 0)];

    private static readonly (double Minute, double Bis)[] Realistic2 =
    [
        (9.9, 0), (10, 20), (15, 20), (15.1, 0), (19.9, 0), (20, 20), (25, 20), (25.1, 0), (26.9, -20), (27, 20),
        (32, 20), (32.1, 0), (41.9, 0), (42, 20), (44, 20), (44.1, 0), (50, 0), (50.1, 20), (55, 20), (55.1, 0),
        (75, 0), (75.1, 20), (95, 20), (95.1, 0),
    ];

    public static double At(this StimulationProfile profile, double seconds)
    {
        (double Minute, double Bis)[] corners = profile switch
        {
            StimulationProfile.Step => Step,
            StimulationProfile.Realistic => Realistic,
            StimulationProfile.Simple => Simple,
            StimulationProfile.Realistic2 => Realistic2,
            _ => [],
        };

        double minute = seconds / 60;
        for (int i = 1; i < corners.Length && minute >= corners[i - 1].Minute; i++)
        {
            var (from, to) = (corners[i - 1], corners[i]);
            if (minute < to.Minute)
            {
                return double.Lerp(from.Bis, to.Bis, (minute - from.Minute) / (to.Minute - from.Minute));
            }
        }

        return 0;
    }
}
