using System;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Plans;
using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Board
{
    /// <summary>Runs the firmware with a panel, until something throws.</summary>
    internal sealed class BoardLoop
    {
        // Between looks at the buttons and the operator port. It is one tick of an ESP32.
        private const int PanelMs = 10;

        private readonly Panel _panel;
        private readonly Clock _clock;
        private readonly DebugLink _link;
        private readonly string _refused = "refused: ";
        private Wiring _wiring;
        private int _toldLength;
        private long _pollAtMs = long.MinValue;

        public BoardLoop(Panel panel, Clock clock, DebugLink link)
        {
            _panel = panel;
            _clock = clock;
            _link = link;
        }

        /// <summary>Null until <see cref="Begin"/>.</summary>
        public ControlLoop Firmware;

        /// <summary>Opens the ports. One that will not open is reported, and tried again every second.</summary>
        public Wiring Connect(Pins pins, MonitorProtocol protocol)
        {
            var wiring = new Wiring
            {
                MonitorProtocol = protocol,
                Monitor = Open(pins.MonitorPort, SerialSettings.MonitorBaud(protocol)),
                Propofol = Open(pins.PropofolPort, SerialSettings.PumpBaud),
                Operator = pins.OperatorPort.Length == 0 ? null : Open(pins.OperatorPort, SerialLine.OperatorBaud),
                Journal = new FlashStore(pins.JournalDrive, _clock),
            };
            wiring.Remifentanil = pins.RemifentanilPort == pins.PropofolPort
                ? wiring.Propofol
                : Open(pins.RemifentanilPort, SerialSettings.PumpBaud);
            return wiring;
        }

        public void Begin(Wiring wiring, byte[] plan)
        {
            _wiring = wiring;
            wiring.Log = _link;
            Firmware = new ControlLoop(wiring);
            Tell(Firmware.LoadPlan(plan));
        }

        /// <summary>One pass of the loop. It returns false once it has failed, and must not be called again.</summary>
        public bool Step()
        {
            try
            {
                ControlLoop firmware = Firmware;
                long nowMs = _clock.NowMs();
                if (nowMs >= _pollAtMs || firmware.HasTyping)
                {
                    firmware.Poll(nowMs);
                    _pollAtMs = firmware.NextPollMs(nowMs);
                    if (firmware.Case != null && firmware.Case.Monitor.UnknownLength > _toldLength)
                    {
                        _toldLength = firmware.Case.Monitor.UnknownLength;
                        _link.Say(Names.UnknownMessage, " " + _toldLength);
                    }

                    nowMs = _clock.NowMs();
                }

                // After the poll, so that an open stop circuit undoes a typed start before any rate goes out.
                Command command = _panel.Read(nowMs, firmware.Mode);
                if (command != Command.None && firmware.Case != null)
                {
                    Tell(firmware.Obey(nowMs, command, 0));
                    _pollAtMs = nowMs;
                }

                _panel.Show(nowMs, firmware);
                _clock.Sleep(PanelMs);
                return true;
            }
            catch (Exception failure)
            {
                Fail(failure);
                return false;
            }
        }

        /// <summary>Raises the alarm and tells the pumps to stop, even if the pins are what failed.</summary>
        public void Fail(Exception failure)
        {
            try
            {
                _panel.ShowFailure();
            }
            catch (Exception)
            {
                // The watchdog will raise the alarm, since the heartbeat has stopped.
            }

            LastResort.StopPumps(Firmware, _wiring, _clock);
            _link.Insist("\r\nhalted: ", failure.GetType().Name + " " + failure.Message);
        }

        private SerialLine Open(string name, int baud)
        {
            var line = new SerialLine(name, baud, _clock) { LeadsToDevice = baud != SerialLine.OperatorBaud };
            if (line.Open() != null)
            {
                _link.Say("cannot open ", name);
            }

            return line;
        }

        private void Tell(Refusal refusal)
        {
            if (refusal != Refusal.None)
            {
                _link.Say(_refused, Names.Refusals[(int)refusal]);
            }
        }
    }
}
