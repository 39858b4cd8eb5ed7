using System;
using NanoTiva.Control;
using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Plans;

namespace NanoTiva.Firmware.SelfTest
{
    /// <summary>One run of the firmware through the <see cref="Script"/>, on a virtual clock.</summary>
    internal sealed class TestCase : ILogSink, IJournalStore
    {
        public readonly Script Script;
        public readonly int PeriodSeconds;

        private readonly byte[] _planBytes;

        // It is given the firmware's problems in the same order, so that the solver can be timed on its own.
        private readonly TrackingQp _twin;
        private ControlLoop _firmware;
        private long _nowMs, _solveTicks;
        private int _work, _decisions;

        public TestCase(byte[] planBytes)
        {
            Plan plan = Plan.FromBytes(planBytes);
            _planBytes = planBytes;
            PeriodSeconds = plan.PeriodSeconds;
            _twin = ControllerKinds.IsMpc(plan.Controller) ? new TrackingQp(plan) : null;
            Script = new Script(plan);
        }

        public int Polls;

        public int Periods => (Script.EndSecond - Script.StartSecond) / PeriodSeconds;

        public int Commands => Script.Propofol.Commands + Script.Remifentanil.Commands;

        /// <summary>Of every command sent to the pumps, with its time.</summary>
        public uint Digest => Script.Propofol.Digest * 31 + Script.Remifentanil.Digest;

        /// <summary>Allocates what a board does at start-up, and nothing else.</summary>
        public void PowerUp()
        {
            _firmware = new ControlLoop(new Wiring
            {
                Monitor = Script.Monitor.Port,
                MonitorProtocol = MonitorProtocol.Binary,
                Propofol = Script.Propofol.Port,
                Remifentanil = Script.Remifentanil.Port,
                Operator = Script.Operator,
                Log = this,
                Journal = this,
            });

            // A board first copies the plan out of its flash.
            var bytes = new byte[_planBytes.Length];
            Array.Copy(_planBytes, bytes, bytes.Length);
            if (_firmware.LoadPlan(bytes) != Refusal.None)
            {
                throw new PlanException("The self-test needs a plan for the binary monitor protocol.");
            }
        }

        public void Run(Timings timings)
        {
            int second = 0;
            while (second < Script.StartSecond)
            {
                RunSecond(second++, 0);
            }

            Polls = 0;
            for (int period = 0; period < Periods; period++)
            {
                _solveTicks = _work = 0;
                for (int i = 0; i < PeriodSeconds; i++, second++)
                {
                    timings.RecordSecond(second - Script.StartSecond, RunSecond(second, timings.ClockTicks));
                }

                timings.RecordPeriod(period, _solveTicks, _work);
            }
        }

        /// <summary>The log is made, and thrown away.</summary>
        public bool Write(byte[] record, int count) => true;

        /// <summary>So is the journal.</summary>
        public int Write(int slot, byte[] bytes, int count) => 0;

        public byte[] Read(int slot) => new byte[0];

        // Returns the firmware's share of the time.
        private long RunSecond(int second, long clockTicks)
        {
            Script script = Script;
            long ticks = 0, endMs = 1000L * (second + 1);
            script.Play(second, _nowMs, _firmware);
            while (_nowMs < endMs)
            {
                bool inFlight = script.Monitor.Port.Deliver(_nowMs) | script.Operator.Deliver(_nowMs)
                    | script.Propofol.Port.Deliver(_nowMs) | script.Remifentanil.Port.Deliver(_nowMs);
                ticks += PollUntil(inFlight ? _nowMs : endMs, out long polledAtMs) - clockTicks;
                script.Propofol.Advance(polledAtMs);
                script.Remifentanil.Advance(polledAtMs);
                SolveAgain();
            }

            return ticks;
        }

        // A board's loop, until the stand-ins have something to do. Returns the ticks that it took.
        private long PollUntil(long untilMs, out long polledAtMs)
        {
            ControlLoop firmware = _firmware;
            MemoryPort propofol = Script.Propofol.Port, remifentanil = Script.Remifentanil.Port;
            long nowMs, nextMs = _nowMs;
            int polls = 0;
            long began = Timings.Now;
            do
            {
                firmware.Poll(nowMs = nextMs);
                nextMs = firmware.NextPollMs(nowMs);
                polls++;
            }
            while (nowMs < nextMs && nextMs < untilMs && propofol.WrittenCount + remifentanil.WrittenCount == 0);

            long ticks = Timings.Now - began;
            Polls += polls;
            polledAtMs = nowMs;
            _nowMs = nowMs < nextMs ? nextMs : nowMs + 1;
            return ticks;
        }

        private void SolveAgain()
        {
            ActiveCase active = _firmware.Case;
            Dosing dosing = active.Supervisor.Dosing;
            if (active.Decisions != _decisions && active.Supervisor.Stepped && dosing.Work > 0)
            {
                Array.Copy(((TrackingMpc)dosing.Controller.Law).Qp.Inputs, _twin.Inputs, _twin.Inputs.Length);
                long began = Timings.Now;
                _twin.Solve();
                _solveTicks += Timings.Now - began;
                _work += _twin.Work;
            }

            _decisions = active.Decisions;
        }
    }
}
