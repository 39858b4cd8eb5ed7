using NanoTiva.Host.Commands;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class CampaignTests
{
    [TestMethod]
    public void A_small_campaign_judges_every_invariant_and_breaks_none()
    {
        string output = CliResult.Of("campaign", "--count", "150", "--seed", "1").AssertDone().Output;

        Assert.Contains("150 cases from seed 1; 0 with a violation.", output);
        foreach (Check check in Check.All.Where(check => check.Limit is not null))
        {
            Assert.MatchesRegex($@"  {check.Name}( \(.*\))? +[1-9]\d* +0 ", output);
        }
    }

    [TestMethod]
    public void The_cases_cover_every_event_controller_protocol_and_wiring()
    {
        FaultCase[] cases = [.. Enumerable.Range(1, 120).Select(number => FaultDraw.Case(3, number))];
        ScenarioEvent[] events = [.. cases.SelectMany(each => each.Scenario.Events)];

        Type[] notDrawn =
            [typeof(LineOutEvent), typeof(EmgEvent), typeof(SuppressionEvent), typeof(ManualEvent), typeof(EndEvent)];
        Assert.HasCount(EventKeys.Kinds.Count, events.Select(each => each.GetType()).Union(notDrawn));
        Assert.HasCount(12, cases.DistinctBy(each => (each.Scenario.Controller, each.Scenario.Protocol)));
        Assert.HasCount(2, cases.DistinctBy(each => each.SharedPumpLine));
        Assert.IsGreaterThan(20, cases.Count(each => each.Scenario.Events.Any(happening => happening.AtSeconds < 90)));
        Assert.IsGreaterThan(40, cases.Count(each => each.Scenario.Events.Zip(each.Scenario.Events.Skip(1))
            .Any(pair => pair.Second.AtSeconds < pair.First.EndSeconds)));
        Assert.IsGreaterThan(20, cases.Count(each => each.Scenario.Events.Zip(each.Scenario.Events.Skip(1))
            .Any(pair => pair.Second.AtSeconds - pair.First.AtSeconds is > 0 and < 0.1)));
        Assert.IsGreaterThan(10, events.Count(happening => happening.ForSeconds > 300));
        Assert.IsGreaterThan(10, events.Count(happening => happening is BolusEvent { PropofolMg: >= 200 }));
        CollectionAssert.AreEqual(cases[6].Scenario.Events.ToArray(), FaultDraw.Case(3, 7).Scenario.Events.ToArray());
    }

    [TestMethod]
    public void A_violation_fails_the_command_and_says_how_to_see_the_case()
    {
        using var folder = new ScratchFolder();
        static CampaignCommand Command() =>
            new((_, number) => number == 2 ? OracleTests.OverTheRateLimit() : OracleTests.Case().SetUp());

        CliResult many = CliResult.Of(Command(), "campaign", "--count", "3", "--seed", "9");
        CliResult one = CliResult.Of(Command(), "campaign", "--seed", "9", "--case", "2", "--out", folder.Path);

        Assert.AreEqual((1, 1), (many.Code, one.Code));
        Assert.Contains("1 with a violation", many.Output);
        Assert.Contains("nanotiva campaign --seed 9 --case 2", many.Error);
        Assert.Contains("Violated flow", File.ReadAllText(folder.PathOf("report.html")));
    }
}
