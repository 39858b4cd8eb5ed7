using System;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Operator;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Plans;

namespace NanoTiva.Firmware.Board
{
    /// <summary>Runs the firmware on a board, from power-up to a reboot. Any exception halts it safely.</summary>
    internal sealed class BoardLoop
    {
        // Between looks at the buttons and the operator port. It is one tick of an ESP32.
        private const int PassMs = 10;

        private readonly IPanel _panel;
        private readonly Clock _clock;
        private readonly DebugLink _debug;
        private readonly Wiring _wiring = new();
        private readonly string _refused = "refused: ";
        private HaltedPort _haltedPort;
        private int _reportedLength;
        private long _pollAtMs = long.MinValue;

        public BoardLoop(IPanel panel, Clock clock, DebugLink debug)
        {
            _panel = panel;
            _clock = clock;
            _debug = debug;
        }

        /// <summary>Null if the board halted before it was made.</summary>
        public ControlLoop Firmware;

        public bool IsHalted;

        /// <summary>The operator has asked for a reboot, and the answer has left.</summary>
        public bool RebootIsDue => _wiring.Link != null && _wiring.Link.RebootIsDue;

        /// <summary>
        /// Sets up the pins and ports. It then takes up the journal's case, or else the last uploaded plan, or else
        /// the built-in one.
        /// </summary>
        public void PowerUp(IBoardPorts ports, byte[] builtInPlan)
        {
            try
            {
                OpenOperatorPortAndPanel(ports);
                ports.Connect(_wiring);
                ReportIfClosed(_wiring.Monitor);
                ReportIfClosed(_wiring.Propofol);
                ReportIfClosed(_wiring.Remifentanil == _wiring.Propofol ? null : _wiring.Remifentanil);
                PlanKeeper keeper = _wiring.Journal == null ? null : new PlanKeeper(_wiring.Journal, builtInPlan);
                _wiring.Journal = keeper;
                Firmware = new ControlLoop(_wiring);
                if (!TryLoad(keeper?.ReadUploaded()) && Firmware.LoadPlan(builtInPlan) != Refusal.None)
                {
                    // Pumps on a shared line need a plan with two addresses, which the operator uploads.
                    Firmware.BeginWithoutPlan();
                }
            }
            catch (Exception failure)
            {
                Halt(failure);
            }
        }

        /// <summary>One pass of the loop. After a halt it serves only the operator port.</summary>
        public void Step()
        {
            try
            {
                if (IsHalted)
                {
                    _haltedPort?.Poll();
                }
                else
                {
                    Control();
                }

                _wiring.Link?.Send(_clock.NowMs());
            }
            catch (Exception failure)
            {
                Halt(failure);
            }

            _clock.Sleep(PassMs);
        }

        // Each is set up even if the other fails, because each is a way to tell of the failure.
        private void OpenOperatorPortAndPanel(IBoardPorts ports)
        {
            _wiring.Log = _debug;
            try
            {
                if (ports.OpenOperator() is { } port)
                {
                    _wiring.UseLink(new OperatorLink(port));
                    ReportIfClosed(port);
                }
            }
            finally
            {
                _panel.Open();
            }
        }

        private bool TryLoad(byte[] plan)
        {
            try
            {
                return plan != null && Firmware.LoadPlan(plan) == Refusal.None;
            }
            catch (PlanException)
            {
                // Other firmware stored it, in a format that this one does not read.
                return false;
            }
        }

        private void Control()
        {
            ControlLoop firmware = Firmware;
            long nowMs = _clock.NowMs();
            if (nowMs >= _pollAtMs || firmware.HasTyping)
            {
                firmware.Poll(nowMs);
                _pollAtMs = firmware.NextPollMs(nowMs);
                if (firmware.Case != null && firmware.Case.Monitor.UnknownLength > _reportedLength)
                {
                    _reportedLength = firmware.Case.Monitor.UnknownLength;
                    _debug.Say(Names.UnknownMessage, " " + _reportedLength);
                }

                nowMs = _clock.NowMs();
            }

            // After the poll, so that an open stop circuit undoes a typed start before any rate goes out.
            Command command = _panel.Read(nowMs, firmware.Mode);
            if (command != Command.None && firmware.Case != null)
            {
                Refusal refusal = firmware.Obey(nowMs, command, 0);
                _pollAtMs = nowMs;
                if (refusal != Refusal.None)
                {
                    _debug.Say(_refused, Names.Refusals[(int)refusal]);
                }
            }

            _panel.Show(nowMs, firmware);
        }

        // Raises the alarm and tells the pumps to stop, even if the pins are what failed.
        private void Halt(Exception failure)
        {
            if (IsHalted)
            {
                return;
            }

            IsHalted = true;
            try
            {
                _panel.ShowFailure();
            }
            catch (Exception)
            {
                // The watchdog will raise the alarm, since the heartbeat has stopped.
            }

            LastResort.StopPumps(Firmware, _wiring, _clock);
            string cause = failure.GetType().Name + " " + failure.Message;
            _debug.Insist("\r\n" + HaltedPort.Halted + " ", cause);
            _haltedPort = _wiring.Link == null ? null : new HaltedPort(_wiring.Link, cause);
        }

        private void ReportIfClosed(IBytePort port)
        {
            if (port is SerialLine { IsOpen: false } line)
            {
                const string Notice = "notice: cannot open";
                _debug.Say(Notice, " " + line.Name);
                if (_wiring.Link != null)
                {
                    new LineWriter(_wiring.Link).Word(Notice).Word(line.Name).Send();
                }
            }
        }
    }
}
