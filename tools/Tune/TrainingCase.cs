using NanoTiva.Control;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Tune;

/// <summary>
/// One patient, joined straight to the core's <see cref="Controller"/>. A search runs hundreds of thousands of cases,
/// and the wires and the supervisor would take nine tenths of its time. Reported results always include them.
/// </summary>
internal sealed class TrainingCase
{
    // The monitor's packet and the pump's command together take about this long.
    private const int WireSeconds = 1;

    private readonly Scenario scenario;
    private readonly Subject subject;

    // What noise, surgery and the disturbance add to the reading of each second; NaN where there is no signal.
    private readonly double[] added;

    public TrainingCase(Scenario scenario, Subject subject)
    {
        const double Middle = 50;
        (this.scenario, this.subject) = (scenario, subject);
        BisSignal signal = scenario.SignalFor(subject);
        added =
        [
            .. Enumerable.Range(0, scenario.DurationSecondsFor(subject))
                .Select(t => signal.Next(t, Middle))
                .Select(sample => sample.Disturbance is null ? double.NaN : sample.Measured - Middle),
        ];
    }

    /// <summary>For the yardstick, which leans on the supervisor's ceilings and is run only once.</summary>
    public Scores RunThroughFirmware(ControllerKind kind)
    {
        CaseResult result = VirtualBench.Run(scenario, subject, kind);
        TraceRow[] rows = [.. result.Rows.Take(added.Length)];
        return Scores.Of(
            PlanSynthesis.Make(result.Settings),
            [.. rows.Select(row => row.BisMeasured ?? double.NaN)],
            [.. rows.Chunk(result.Settings.PeriodSeconds).Select(period => period[^1]).Select(RatesOf)]);

        static (double, double) RatesOf(TraceRow row) => (row.Propofol.Rate, row.Remifentanil.Rate);
    }

    public Scores Run(ControllerKind kind, Tuning tuning)
    {
        Plan plan = PlanSynthesis.Make(tuning(scenario.SettingsFor(kind, subject.Demographics)));
        var controller = new Controller(plan);
        var patient = new SimulatedPatient(subject);
        int delay = subject.DelaySeconds ?? scenario.DelaySeconds, seconds = added.Length;
        (double[] fromDrugs, double[] readings) = (new double[seconds], new double[seconds]);
        List<(double Propofol, double Remifentanil)> rates = new(seconds / plan.PeriodSeconds + 1);
        for (int t = 0; t < seconds; t++)
        {
            fromDrugs[t] = patient.Bis;
            readings[t] = Math.Clamp(fromDrugs[Math.Max(0, t - delay)] + added[t], 0, 100);
            if (readings[Math.Max(0, t - WireSeconds)] is var bis && !double.IsNaN(bis))
            {
                controller.ObserveUnchecked(bis, 1);
            }

            if (t % plan.PeriodSeconds == 0)
            {
                controller.Step();
                rates.Add((controller.PropofolMgPerSecond, controller.RemifentanilUgPerSecond));
            }

            controller.AdvanceUnchecked(controller.PropofolMgPerSecond, controller.RemifentanilUgPerSecond);
            patient.Advance(1, controller.PropofolMgPerSecond, controller.RemifentanilUgPerSecond);
        }

        return Scores.Of(plan, readings, rates);
    }
}
