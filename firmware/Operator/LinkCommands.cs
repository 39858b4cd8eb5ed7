using NanoTiva.Firmware.Log;

namespace NanoTiva.Firmware.Operator
{
    /// <summary>The commands that only a board's serial port has. They do not touch the case.</summary>
    internal sealed class LinkCommands
    {
        private const int DownloadBytes = 128;

        private readonly OperatorLink _link;
        private readonly Words _words;

        public LinkCommands(OperatorLink link, Words words)
        {
            _link = link;
            _words = words;
        }

        /// <summary>Writes the answer and returns true if the line begins with one of these commands.</summary>
        public bool TryAnswer(LineReader line, LineWriter answer)
        {
            bool understood;
            if (line.Take(_words.Reboot))
            {
                understood = line.AtEnd && Reboot(answer);
            }
            else if (line.Take(_words.Ping))
            {
                understood = Ping(line.TakeLastInteger(), answer);
            }
            else if (line.Take(_words.Download))
            {
                understood = Download(line.TakeLastInteger(), answer);
            }
            else
            {
                return false;
            }

            _ = understood ? answer : answer.Word(_words.Error).Word(_words.NotUnderstood);
            return true;
        }

        private bool Reboot(LineWriter answer)
        {
            _link.AskForReboot();
            answer.Word(_words.Ok);
            return true;
        }

        private bool Ping(int number, LineWriter answer)
        {
            if (number != LineReader.NotANumber)
            {
                answer.Word(_words.Ok).Word(_words.Ping).Number(number, 0);
            }

            return number != LineReader.NotANumber;
        }

        // Beyond the end of the plan, or with no plan, the answer has no bytes.
        private bool Download(int offset, LineWriter answer)
        {
            if (offset == LineReader.NotANumber)
            {
                return false;
            }

            byte[] record = _link.PlanRecord;
            int left = record == null ? 0 : record.Length - LogFormat.Overhead - offset;
            answer.Word(_words.Ok);
            if (left > 0)
            {
                answer.Hex(record, LogFormat.HeaderBytes + offset, left < DownloadBytes ? left : DownloadBytes);
            }

            return true;
        }
    }
}
