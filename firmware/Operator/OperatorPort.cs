using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Firmware.Operator
{
    /// <summary>
    /// The operator's line protocol. Each line gets one answer, which begins "ok", "refused:" or "error:". A line that
    /// begins "event" is sent unasked whenever the mode or the alarms change.
    /// </summary>
    internal sealed class OperatorPort
    {
        private const int LinesPerPoll = 4;

        private readonly ControlLoop _loop;
        private readonly Words _words = new();
        private readonly LineReader _in;
        private readonly LineWriter _out;
        private readonly StatusLine _status;
        private readonly PlanUpload _upload;
        private readonly LinkCommands _linkCommands;
        private readonly byte[] _checksum = new byte[4];
        private int _reportedState = -1, _reportedAtInput = -1, _reportedLength;
        private Alarms _reportedAlarms;

        public OperatorPort(Wiring wiring, ControlLoop loop)
        {
            _loop = loop;
            _in = new LineReader(wiring.Operator);
            _out = new LineWriter(wiring.Operator);
            _status = new StatusLine(loop, _out, _words);
            _upload = new PlanUpload(loop, _words);
            _linkCommands = wiring.Link == null ? null : new LinkCommands(wiring.Link, _words);
        }

        public bool HasInput => _in.HasInput();

        public void Poll(long nowMs)
        {
            if (_in.HasInput())
            {
                AnswerLines(nowMs);
            }

            if (_reportedAtInput != (_loop.Case == null ? 0 : _loop.Case.Decisions))
            {
                ReportChanges();
            }
        }

        private static bool IsRate(Command command) => command is Command.PropofolRate or Command.RemifentanilRate;

        private void AnswerLines(long nowMs)
        {
            for (int lines = 0; lines < LinesPerPoll && _in.Next(); lines++)
            {
                Answer(nowMs);
                _out.Send();
            }
        }

        private void ReportChanges()
        {
            _reportedAtInput = _loop.Case == null ? 0 : _loop.Case.Decisions;
            if (_loop.Case != null && _loop.Case.Monitor.UnknownLength > _reportedLength)
            {
                _reportedLength = _loop.Case.Monitor.UnknownLength;
                _out.Word(Names.UnknownMessage).Number(_reportedLength, 0).Send();
            }

            Decision decision = _loop.Decision;
            int state = ((int)decision.Sounding << 3) | (int)decision.Mode;
            if (state != _reportedState || decision.Alarms != _reportedAlarms)
            {
                _reportedState = state;
                _reportedAlarms = decision.Alarms;
                _out.Word(_words.Event);
                _status.AddModeAndAlarms();
                _out.Send();
            }
        }

        private void Answer(long nowMs)
        {
            if (_in.Take(_words.Status))
            {
                _out.Word(_words.Ok);
                _status.AddReadings(all: _in.Take(_words.All));
                _status.AddModeAndAlarms();
            }
            else if (_in.Take(_words.Help))
            {
                _out.Word(_words.Ok).Word(_words.Commands);
                _ = _linkCommands == null ? _out : _out.Word(_words.LinkCommands);
            }
            else if (_in.Take(_words.Plan))
            {
                AnswerPlan();
            }
            else if (_linkCommands == null || !_linkCommands.TryAnswer(_in, _out))
            {
                Command command = Parse(out int thousandths);
                if (command == Command.None || thousandths == LineReader.NotANumber)
                {
                    _out.Word(_words.Error).Word(_in.TooLong ? _words.TooLong : _words.NotUnderstood);
                    return;
                }

                Refusal refusal = _loop.Obey(nowMs, command, thousandths);
                Verdict(refusal == Refusal.None ? null : Names.Refusals[(int)refusal]);
                if (refusal == Refusal.None && (thousandths != 0 || IsRate(command)))
                {
                    // The line has no checksum, so the operator is shown the number as it was understood.
                    _out.Number(thousandths / 1000.0, 3);
                }
            }
        }

        private void AnswerPlan()
        {
            if (!_in.AtEnd)
            {
                Verdict(_upload.Take(_in));
            }
            else if (_loop.Case == null)
            {
                Verdict(Names.Refusals[(int)Refusal.NoPlan]);
            }
            else
            {
                for (int i = 0; i < _checksum.Length; i++)
                {
                    _checksum[i] = (byte)(_loop.Case.Supervisor.Plan.Checksum >> (24 - 8 * i));
                }

                _out.Word(_words.Ok).Word(_words.Plan).Hex(_checksum, 0, _checksum.Length);
            }
        }

        private void Verdict(string refusal) =>
            _ = refusal == null ? _out.Word(_words.Ok) : _out.Word(_words.Refused).Word(refusal);

        private Command Parse(out int thousandths)
        {
            thousandths = 0;
            if (_in.Take(_words.Stop))
            {
                // Whatever follows, a stop is a stop.
                return Command.Stop;
            }

            Command command = _in.Take(_words.Start) ? Command.Start
                : _in.Take(_words.Ack) || _in.Take(_words.Acknowledge) ? Command.Acknowledge
                : _in.Take(_words.New) ? Command.NewCase
                : _in.Take(_words.Manual) ? Command.Manual
                : _in.Take(_words.End) ? Command.End
                : _in.Take(_words.Rate) ? ForDrug(Command.PropofolRate, Command.RemifentanilRate)
                : _in.Take(_words.Target) ? Command.Target
                : _in.Take(_words.Bolus) ? ForDrug(Command.PropofolBolus, Command.RemifentanilBolus)
                : _in.Take(_words.Syringe) ? ForDrug(Command.PropofolSyringe, Command.RemifentanilSyringe)
                : Command.None;
            bool needsNumber = command is Command.Target or Command.PropofolBolus or Command.RemifentanilBolus;
            if (IsRate(command))
            {
                thousandths = _in.TakeLastNumber();
            }
            else if (needsNumber || (!_in.AtEnd && command is Command.PropofolSyringe or Command.RemifentanilSyringe))
            {
                // To the supervisor zero is a full syringe, which is not what someone who types it means.
                thousandths = _in.TakeLastNumber();
                thousandths = thousandths == 0 ? LineReader.NotANumber : thousandths;
            }

            return _in.AtEnd ? command : Command.None;
        }

        private Command ForDrug(Command propofol, Command remifentanil) =>
            _in.Take(_words.Propofol) ? propofol : _in.Take(_words.Remifentanil) ? remifentanil : Command.None;
    }
}
