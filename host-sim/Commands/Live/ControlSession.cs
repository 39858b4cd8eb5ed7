using NanoTiva.Firmware;
using NanoTiva.Firmware.Board;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Host.Commands;

/// <summary>Polls the firmware on a computer, starts it if asked to, and stops the pumps at the end.</summary>
internal sealed class ControlSession(ControlLoop firmware, Clock clock, Action<string> announce)
{
    private const int PollMs = 2;
    private const int AskMs = 1000;

    // Time for three attempts at a pump that has heard a damaged frame.
    private const int StopMs = 3000;

    private long askAtMs;
    private Refusal toldRefusal;

    /// <summary>Asks each second, until dosing starts, the operator stops it, or a case is under way.</summary>
    public bool AsksToStart { get; set; }

    public void Step()
    {
        long nowMs = clock.NowMs();
        firmware.Poll(nowMs);
        AsksToStart &= firmware.Mode == Mode.Standby;
        if (AsksToStart && nowMs >= askAtMs)
        {
            askAtMs = nowMs + AskMs;
            AskToStart(nowMs);
        }

        clock.Sleep(PollMs);
    }

    /// <summary>Returns the drugs whose pumps were not seen to be at rest.</summary>
    public string[] StopPumps()
    {
        // The operator port is no longer served, so that no start which is waiting there can undo the stop.
        ActiveCase active = firmware.Case;
        long nowMs = clock.NowMs(), endMs = nowMs + StopMs;
        active.Obey(nowMs, Command.Stop, 0);
        (string Drug, PumpDriver Driver)[] pumps =
            [("propofol", active.Propofol.Driver), ("remifentanil", active.Remifentanil.Driver)];
        PollWhile(() => !pumps.All(pump => IsAtRest(pump.Driver)) && clock.NowMs() < endMs);

        // The supervisor's next second puts the last of the doses in the log.
        int decisions = active.Decisions;
        PollWhile(() => active.Decisions == decisions);
        return [.. pumps.Where(pump => !IsAtRest(pump.Driver)).Select(pump => pump.Drug)];
    }

    private static bool IsAtRest(PumpDriver pump) => pump.Machine.Confirmed;

    private void PollWhile(Func<bool> condition)
    {
        while (condition())
        {
            firmware.Case.Poll(clock.NowMs());
            clock.Sleep(PollMs);
        }
    }

    private void AskToStart(long nowMs)
    {
        Refusal refusal = firmware.Obey(nowMs, Command.Start, 0);
        if (refusal == Refusal.CaseUnderWay)
        {
            AsksToStart = false;
            announce($"not starting: {Names.Refusals[(int)refusal]}. To carry on with it, use --resume and its log. "
                + "For a patient who has had no drug, type 'new' and then 'start'.");
        }
        else if (refusal != Refusal.None && refusal != toldRefusal)
        {
            announce($"waiting to start: {Names.Refusals[(int)refusal]}.");
        }

        toldRefusal = refusal;
    }
}
