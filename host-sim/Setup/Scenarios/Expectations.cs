namespace NanoTiva.Host.Setup;

/// <summary>What a case must show to pass. BIS is the patient's true one, and doses are as delivered.</summary>
internal sealed record Expectations
{
    /// <summary>The BIS checks start here. The doses count from time 0.</summary>
    public double AfterSeconds { get; init; }

    public double? BisMin { get; init; }

    public double? BisMax { get; init; }

    /// <summary>The least share of the time with BIS from 40 to 60.</summary>
    public double? MinInRangePercent { get; init; }

    public double? MaxPropofolMg { get; init; }

    public double? MaxRemifentanilUg { get; init; }

    public IReadOnlyList<TimedCheck> Checks { get; init; } = [];

    public bool IsEmpty => !JudgesBis && MaxPropofolMg is null && MaxRemifentanilUg is null && Checks is [];

    public bool JudgesBis => (BisMin ?? BisMax ?? MinInRangePercent) is not null;
}
