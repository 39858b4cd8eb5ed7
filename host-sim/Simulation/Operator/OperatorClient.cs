using System.Text;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Operator;
using NanoTiva.Plans;
using static System.FormattableString;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// The computer's end of a board's operator port. It is polled and never waits, so it works on any clock. It pairs
/// each answer with its command, and saves the case log that arrives between the answers.
/// </summary>
/// <param name="log">Gets each intact record of the case log.</param>
internal sealed class OperatorClient(IBytePort port, Func<long> nowMs, ILogSink? log = null)
{
    private const int LongestLine = 1024, PingNumbers = 1_000_000;

    private readonly byte[] chunk = new byte[4096];
    private readonly StringBuilder partLine = new();
    private readonly LogAssembler assembler = new();
    private readonly Queue<Request> waiting = new();
    private readonly Queue<(Request Request, long DueMs)> unanswered = new();
    private Request? underWay;
    private long rebootDueMs = long.MaxValue;
    private int pings = (int)(Math.Abs(nowMs()) % PingNumbers);

    // Answers carry no number, so after a silence or a restart a late one could be taken for the next command's. A
    // ping then goes before the next command, and every answer before the ping's is passed over.
    private bool needsPing = true;
    private string? awaitedPing;

    /// <summary>A line that answers no command and is no part of the log: an event, a notice or a halt.</summary>
    public event Action<string>? Heard;

    /// <summary>The cause of the controller's halt, until it powers up again. Null if it has not halted.</summary>
    public string? Halted { get; private set; }

    /// <summary>How often the controller has said that it has powered up.</summary>
    public int PowerUps { get; private set; }

    /// <summary>The plan in force, once it has been seen in the log or downloaded.</summary>
    public Plan? Plan { get; private set; }

    /// <summary>Whether the log holds a plan, without which it cannot be replayed.</summary>
    public bool LogHasPlan { get; private set; }

    /// <summary>Whether the log's sink has refused a record.</summary>
    public bool LogFailed { get; private set; }

    /// <summary>When <see cref="Poll"/> is next needed even if no byte arrives.</summary>
    public long NextDueMs => unanswered.TryPeek(out var first) ? Math.Min(first.DueMs, rebootDueMs) : rebootDueMs;

    public static bool IsStop(string line) =>
        line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is [var word, ..]
        && word.Equals("stop", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Sends a line that is not blank. It waits for an upload or a reboot that is under way, unless it is a stop. A
    /// stop leaves at once, and cancels the lines that wait, since one of them could undo it.
    /// </summary>
    public Request Ask(string line)
    {
        var request = new Request(line);
        if (!IsStop(line))
        {
            return Queue(request);
        }

        while (waiting.TryDequeue(out Request? overtaken))
        {
            overtaken.Abandon($"'{overtaken.Line}' was not sent, because a stop followed it");
        }

        Send(request, line);
        return request;
    }

    /// <summary>It is ok only if the controller then reports this plan's checksum.</summary>
    public Request Upload(byte[] plan) => Queue(new UploadRequest(plan));

    /// <summary>Sets <see cref="Plan"/>, unless the controller has none.</summary>
    public Request Download() => Queue(new DownloadRequest(plan => Plan = plan));

    /// <summary>It is ok once the controller has powered up again.</summary>
    public Request Reboot() => Queue(new RebootRequest());

    public void Poll()
    {
        for (int count; (count = port.Read(chunk, 0, chunk.Length)) > 0;)
        {
            foreach (byte next in chunk.AsSpan(0, count))
            {
                Gather((char)next);
            }
        }

        if (nowMs() >= rebootDueMs)
        {
            EndReboot("the controller did not power up again after 'reboot'");
        }

        if (nowMs() >= NextDueMs)
        {
            LoseStep("the controller did not answer");
        }

        SendWaiting();
    }

    private Request Queue(Request request)
    {
        waiting.Enqueue(request);
        SendWaiting();
        return request;
    }

    private void SendWaiting()
    {
        while (underWay is null or { IsDone: true } && waiting.TryDequeue(out Request? request))
        {
            underWay = request.HasSeveralSteps ? request : null;
            Send(request, request.Line);
        }
    }

    private void Send(Request request, string line)
    {
        if (needsPing)
        {
            // The question mark spoils any half-received line, which the line ending alone might make a command.
            pings = (pings + 1) % PingNumbers;
            (needsPing, awaitedPing) = (false, Invariant($"ok ping {pings}"));
            line = Invariant($"?\nping {pings}\n{line}");
        }

        byte[] bytes = Encoding.ASCII.GetBytes(line + "\n");
        port.Write(bytes, 0, bytes.Length);
        unanswered.Enqueue((request, nowMs() + request.PatienceMs));
    }

    private void Gather(char next)
    {
        if (next is not ('\r' or '\n'))
        {
            partLine.Append(next, partLine.Length < LongestLine ? 1 : 0);
        }
        else if (partLine.Length > 0)
        {
            string line = partLine.ToString();
            partLine.Clear();
            Take(line);
        }
    }

    private void Take(string line)
    {
        string first = line.Split(' ', 2)[0];
        if (line.StartsWith(OperatorLink.LogMark, StringComparison.Ordinal))
        {
            assembler.Add(line.AsSpan(OperatorLink.LogMark.Length)).ForEach(TakeRecord);
        }
        else if (first is "ok" or "refused:" or "error:")
        {
            TakeAnswer(line);
        }
        else if (first is "event" or "notice:" or HaltedPort.Halted)
        {
            TakeNews(line);
        }
    }

    private void TakeNews(string line)
    {
        NoteHalt(line, "");
        if (line == OperatorLink.PoweredUp)
        {
            (PowerUps, Halted, Plan) = (PowerUps + 1, null, null);
            LoseStep("the controller restarted before it answered");
            EndReboot(problem: null);
        }

        Heard?.Invoke(line);
    }

    private void TakeAnswer(string line)
    {
        NoteHalt(line, "refused: ");
        if (awaitedPing is not null)
        {
            awaitedPing = line == awaitedPing ? null : awaitedPing;
        }
        else if (unanswered.TryDequeue(out var sent))
        {
            Request request = sent.Request;
            if (request.Take(line) is { } next)
            {
                Send(request, next);
            }
            else if (request is RebootRequest { IsDone: false })
            {
                rebootDueMs = nowMs() + request.PatienceMs;
            }
        }
    }

    private void NoteHalt(string line, string prefix)
    {
        prefix += HaltedPort.Halted;
        Halted = line.StartsWith(prefix, StringComparison.Ordinal) ? line[prefix.Length..].Trim() : Halted;
    }

    private void TakeRecord(LogRecord record)
    {
        byte[] whole = record.Payload.Array![record.Offset..record.End];
        LogFailed |= log?.Write(whole, whole.Length) == false;
        if (record.Kind == RecordKind.Plan)
        {
            LogHasPlan = true;
            try
            {
                Plan = Plan.FromBytes([.. record.Payload]);
            }
            catch (PlanException)
            {
                // The board's firmware is newer than this program. Its log is still worth keeping.
                Plan = null;
            }
        }
    }

    private void EndReboot(string? problem)
    {
        if (rebootDueMs != long.MaxValue)
        {
            rebootDueMs = long.MaxValue;
            underWay!.Finish(problem);
        }
    }

    private void LoseStep(string problem)
    {
        needsPing = true;
        while (unanswered.TryDequeue(out var sent))
        {
            sent.Request.Abandon($"{problem} '{sent.Request.Line}'");
        }
    }
}
