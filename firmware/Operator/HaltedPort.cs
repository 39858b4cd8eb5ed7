namespace NanoTiva.Firmware.Operator
{
    /// <summary>The operator port after a failure. It gives the cause, and can still reboot the board.</summary>
    internal sealed class HaltedPort
    {
        public const string Halted = "halted:";

        private readonly Words _words = new();
        private readonly LineReader _in;
        private readonly LineWriter _out;
        private readonly LinkCommands _commands;
        private readonly string _cause;

        public HaltedPort(OperatorLink link, string cause)
        {
            _in = new LineReader(link);
            _out = new LineWriter(link);
            _commands = new LinkCommands(link, _words);
            _cause = cause;
            _out.Word(Halted).Word(cause).Send();
        }

        public void Poll()
        {
            if (!_in.Next())
            {
                return;
            }

            if (!_commands.TryAnswer(_in, _out))
            {
                _out.Word(_words.Refused).Word(Halted).Word(_cause);
            }

            _out.Send();
        }
    }
}
