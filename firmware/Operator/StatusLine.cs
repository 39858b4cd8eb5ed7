using NanoTiva.Control;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Firmware.Operator
{
    /// <summary>Puts the controller's state into words.</summary>
    internal sealed class StatusLine
    {
        private readonly ControlLoop _loop;
        private readonly LineWriter _line;
        private readonly Words _words;

        public StatusLine(ControlLoop loop, LineWriter line, Words words)
        {
            _loop = loop;
            _line = line;
            _words = words;
        }

        /// <summary>The alarms come last, because there can be any number.</summary>
        public void AddModeAndAlarms()
        {
            _line.Word(_words.Mode).Word(Names.Modes[(int)_loop.Mode]);
            _line.Word(_words.Sounding).Word(Names.Priorities[(int)_loop.Sounding]).Word(_words.Alarms);
            int alarms = (int)_loop.Alarms;
            if (alarms == 0)
            {
                _line.Word(_words.None);
            }

            for (int bit = 0; alarms != 0 && bit < AlarmTable.Count; bit++)
            {
                if (((alarms >> bit) & 1) != 0)
                {
                    _line.Word(AlarmTable.Names[bit]);
                }
            }
        }

        /// <param name="all">Adds what a live view needs as well: the EEG's other measures, and the drug model.</param>
        public void AddReadings(bool all)
        {
            if (_loop.Case == null)
            {
                return;
            }

            CaseSupervisor supervisor = _loop.Case.Supervisor;
            Controller controller = supervisor.Dosing.Controller;
            _line.Word(_words.Bis);
            _ = supervisor.Signal.IsGoodNow ? _line.Number(supervisor.Signal.Bis, 1) : _line.Word(_words.None);
            _line.Word(_words.Target).Number(controller.TargetBis, 1);
            Decision decision = supervisor.Decision;
            AddDrug(_words.Propofol, decision.Propofol, controller.PropofolCe, supervisor.PropofolPump);
            AddDrug(_words.Remifentanil, decision.Remifentanil, controller.RemifentanilCe, supervisor.RemifentanilPump);
            if (all)
            {
                SignalWatch signal = supervisor.Signal;
                AddMeasure(_words.Suppression, signal, signal.SuppressionTenths);
                AddMeasure(_words.Emg, signal, signal.EmgTenths);
                DrugModel model = controller.Propofol;
                _line.Word(_words.Compartments)
                    .Number(model.Plasma, 3).Number(model.FastTissue, 3).Number(model.SlowTissue, 3);
            }
        }

        private void AddMeasure(string name, SignalWatch signal, int tenths)
        {
            _line.Word(name);
            _ = signal.IsGoodNow && tenths >= 0 ? _line.Number(tenths / 10.0, 1) : _line.Word(_words.None);
        }

        private void AddDrug(string name, PumpOrder order, double ce, PumpWatch pump) => _line
            .Word(name).Number(order.MicrolitresPerHour / 1000.0, 1).Word(_words.MlPerHour)
            .Word(_words.Ce).Number(ce, 2)
            .Word(_words.Left).Number(pump.RemainingMl, 1).Word(_words.Ml);
    }
}
