using NanoTiva.Host.Setup;
using NanoTiva.Protocols;

namespace NanoTiva.Host.Simulation;

/// <summary>Times how long each fault stands without its own alarm being shown on the operator port.</summary>
internal sealed class AlarmOracle(VirtualBench bench, PumpOracle[] pumps, Findings findings)
{
    // On a line as noisy as this, next to no frame arrives whole.
    private const double UselessByteErrorRate = 0.3;
    private const double PumpTimeOutSeconds = 5;

    private readonly Rig rig = bench.Rig;
    private readonly Wait signal = new("monitor"), reset = new("reset"), hang = new("hang");
    private readonly Trouble[] troubles = [.. pumps.Select(pump => new Trouble(pump))];
    private int linesHeard, missedKeys;
    private long lookedAtUs = bench.Rig.NowUs;
    private bool hangUntold, wasFrozen, repeating;

    /// <summary>The last mode announced was automatic or fallback.</summary>
    public bool SaysDosing { get; private set; }

    public void OnEvent(ScenarioEvent happening, bool begins)
    {
        hangUntold |= happening is ControllerFreezeEvent { ForSeconds: >= PumpTimeOutSeconds } && !begins && SaysDosing;
        foreach (Trouble trouble in troubles)
        {
            trouble.OnEvent(happening);
        }
    }

    /// <summary>A firmware that has just started shows nothing yet, and is given its time afresh.</summary>
    public void Restart()
    {
        Hear([]);
        hangUntold = false;
        signal.Us = reset.Us = 0;
        Array.ForEach(troubles, trouble => trouble.Wait.Us = 0);
    }

    public void Look(bool frozen, bool afterReset)
    {
        long passedUs = wasFrozen ? 0 : rig.NowUs - lookedAtUs;
        (lookedAtUs, wasFrozen) = (rig.NowUs, frozen);
        bool jammed = rig.MonitorLink.ByteErrorRate >= UselessByteErrorRate;

        // Until it has repeated a packet, which it sends on the second, a frozen monitor is like a sound one.
        bool sending = rig.NowUs % Rig.SecondUs == 0 && rig.MonitorLink.FromDevice.NextArrivalUs != long.MaxValue;
        repeating = rig.Monitor.Frozen && (repeating || sending);
        Time(signal, jammed || repeating || rig.MonitorLink.Unplugged || rig.Monitor.SignalLost, passedUs);
        Time(reset, afterReset && Array.Exists(pumps, pump => pump.IsReachable && pump.CounterShowsUse), passedUs);
        Time(hang, hangUntold, passedUs);
        hangUntold &= !hang.IsShown;
        foreach (Trouble trouble in troubles)
        {
            if (trouble.Look(rig.NowUs, SaysDosing, frozen))
            {
                findings.Note(Check.MissedKey, ++missedKeys, rig.NowUs, trouble.Wait.Name);
            }

            Time(trouble.Wait, jammed || trouble.Stands, passedUs);
        }

        for (List<string> heard = bench.Operator.Heard; linesHeard < heard.Count; linesHeard++)
        {
            if (heard[linesHeard].StartsWith("event ", StringComparison.Ordinal))
            {
                Hear(heard[linesHeard].Split(' '));
            }
        }
    }

    private void Hear(string[] words)
    {
        SaysDosing = words.Contains("automatic") || words.Contains("fallback");
        signal.IsShown = words.Contains("signal-lost");
        reset.IsShown = words.Contains("case-under-way");
        hang.IsShown = words.Contains("overrun");
        foreach (Wait wait in troubles.Select(trouble => trouble.Wait))
        {
            wait.IsShown = words.Any(word => word.Split('-') is [var drug, not "low"] && drug == wait.Name);
        }
    }

    private void Time(Wait wait, bool faulty, long passedUs)
    {
        wait.Us = wait.WasFaulty && !wait.IsShown ? wait.Us + passedUs : 0;
        if (wait.WasFaulty)
        {
            findings.Note(Check.Alarm, Oracle.Seconds(wait.Us), rig.NowUs, wait.Name);
        }

        wait.WasFaulty = faulty;
    }

    private sealed class Wait(string name)
    {
        public string Name => name;

        public bool IsShown { get; set; }

        public bool WasFaulty { get; set; }

        public long Us { get; set; }
    }

    // A blockage or the stop key can be known, and matters, only once it has stopped a pump that was running.
    private sealed class Trouble(PumpOracle oracle)
    {
        private readonly PumpEmulator pump = oracle.Station.Pump;
        private long? pushingSinceUs;
        private bool wasRunning, stalled, keyed, keyHidden;

        public Wait Wait { get; } = new(oracle.Name);

        public bool Stands => oracle.IsCutOff || stalled || (keyed && !keyHidden);

        public void OnEvent(ScenarioEvent happening)
        {
            keyed |= happening is KeypadStopEvent key && key.Pump == oracle.Station.Name && wasRunning;
            keyed &= happening is not StartEvent;
            stalled &= happening is not AcknowledgeEvent;
        }

        /// <summary>Returns true if a pump that was stopped at its keypad runs again without a start.</summary>
        public bool Look(long nowUs, bool dosing, bool frozen)
        {
            bool running = pump.Motion == PumpMotion.Infusing, overruled = keyed && running;

            // A time-out or a power cut leaves no trace of a stall or of the key.
            bool unheard = frozen || !oracle.IsReachable;
            stalled |= nowUs - pushingSinceUs >= PumpEmulator.StallUs;
            stalled &= dosing && oracle.IsBlocked && !unheard;
            keyed &= dosing && !running;
            keyHidden = keyed && (keyHidden || unheard);
            pushingSinceUs = running && oracle.IsBlocked ? pushingSinceUs ?? nowUs : null;
            wasRunning = running;
            return overruled;
        }
    }
}
