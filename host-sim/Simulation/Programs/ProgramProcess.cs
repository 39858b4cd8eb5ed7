using System.Diagnostics;
using System.IO.Pipes;
using System.Runtime.InteropServices;
using System.Text;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// A running program that answers a line with a line. The caller's own thread waits on the pipes, since a study asks
/// millions of times. A watchdog ends that wait by killing a program that is overdue.
/// </summary>
internal sealed class ProgramProcess : IDisposable
{
    private const int MaxLineBytes = 1 << 20, MaxShownBytes = 120, WatchMs = 50;
    private const long NoDeadline = long.MaxValue;

    private readonly Process process;
    private readonly Stream input, output;
    private readonly double timeoutSeconds;
    private readonly Thread watchdog;
    private readonly byte[] received = new byte[MaxLineBytes];
    private int count;
    private long deadlineMs = NoDeadline;
    private volatile bool overdue;

    /// <exception cref="ProgramException">It could not be started.</exception>
    public ProgramProcess(IReadOnlyList<string> words, double timeoutSeconds)
    {
        this.timeoutSeconds = timeoutSeconds;
        process = ProcessFamily.Start(words);
        (input, output) = (process.StandardInput.BaseStream, process.StandardOutput.BaseStream);
        watchdog = new Thread(Watch) { IsBackground = true };
        watchdog.Start();
    }

    /// <summary>A sentence that quotes what has come since the last question.</summary>
    public string WhatItSent => Received.IsEmpty
        ? "It sent nothing."
        : $"It sent: {Encoding.UTF8.GetString(Received[..Math.Min(Received.Length, MaxShownBytes)])}"
            .ReplaceLineEndings(@"\n") + (Received.Length > MaxShownBytes ? "..." : "");

    private ReadOnlySpan<byte> Received => received.AsSpan(0, count).Trim(Blanks);

    private static ReadOnlySpan<byte> Blanks => " \t\r\n"u8;

    /// <summary>Sends lines that have no answer.</summary>
    public void Send(ReadOnlySpan<byte> lines)
    {
        StartWaiting();
        Write(lines);
        Volatile.Write(ref deadlineMs, NoDeadline);
    }

    /// <summary>Sends lines, and gives the one line that answers them. It is valid until the next call.</summary>
    /// <exception cref="ProgramException">No line came, or more than one.</exception>
    public ReadOnlyMemory<byte> Ask(ReadOnlySpan<byte> lines)
    {
        StartWaiting();
        Write(lines);
        while (!received.AsSpan(0, count).TrimStart(Blanks).Contains((byte)'\n'))
        {
            if (!Read())
            {
                throw new ProgramException(WhyNoLine());
            }
        }

        Volatile.Write(ref deadlineMs, NoDeadline);
        return Received.Contains((byte)'\n')
            ? throw new ProgramException("it sent more than one line for one step. Print the rest to standard error.")
            : received.AsMemory(0, count);
    }

    /// <summary>Tells the program that there are no more cases. It has the time-out in which to end.</summary>
    public void CloseInput()
    {
        StartWaiting();
        ClosePipe();
    }

    /// <summary>Call after <see cref="CloseInput"/>.</summary>
    /// <exception cref="ProgramException">It sent a line too many, so its answers may be out of step.</exception>
    public void AwaitEnd()
    {
        while (Read())
        {
        }

        if (!Received.IsEmpty)
        {
            throw new ProgramException(
                "it sent more lines than there were steps. Answer only a step, and print the rest to standard error.");
        }

        watchdog.Join();
    }

    /// <summary>Ends it and its descendants at once. Any thread may call it before <see cref="Dispose"/>.</summary>
    public void Kill()
    {
        Volatile.Write(ref deadlineMs, 0);
        if (watchdog.IsAlive)
        {
            ProcessFamily.Kill(process);
        }

        watchdog.Join();
    }

    public void Dispose()
    {
        Kill();
        ClosePipe();
        output.Dispose();
        process.Dispose();
    }

    // On Windows the stream keeps the bytes of a failed write, and fails on them again as it closes.
    private void ClosePipe()
    {
        try
        {
            input.Dispose();
        }
        catch (IOException)
        {
            // The program has stopped reading, and the error that is already on its way says why.
        }
    }

    private void StartWaiting()
    {
        count = 0;
        Volatile.Write(ref deadlineMs, Environment.TickCount64 + (long)(1000 * timeoutSeconds));
    }

    private void Watch()
    {
        while (!process.WaitForExit(WatchMs) && !overdue)
        {
            overdue = Environment.TickCount64 > Volatile.Read(ref deadlineMs);
        }

        // What a program leaves behind would hold its pipes open.
        ProcessFamily.Kill(process);
        process.WaitForExit();
    }

    private void Write(ReadOnlySpan<byte> lines)
    {
        try
        {
            input.Write(lines);
            input.Flush();
        }
        catch (IOException)
        {
            // It has stopped reading. What it sent, and how it ended, say more than this does.
        }
    }

    private bool Read()
    {
        // A daemon that has left the family can keep the pipe open for ever.
        for (bool alive = true; !IsReadable(); alive = watchdog.IsAlive)
        {
            if (!alive)
            {
                return false;
            }
        }

        int more = output.Read(received, count, MaxLineBytes - count);
        count += more;
        return more > 0 && count < MaxLineBytes;
    }

    private bool IsReadable()
    {
        if (OperatingSystem.IsWindows() || output is not PipeStream pipe)
        {
            return true;
        }

        var request = new PollRequest((int)pipe.SafePipeHandle.DangerousGetHandle(), Wanted: 1, Happened: 0);
        return Poll(ref request, 1, WatchMs) > 0;
    }

    private string WhyNoLine()
    {
        if (count == MaxLineBytes)
        {
            return "it flooded its output, with a megabyte and no answer.";
        }

        watchdog.Join();
        return overdue
            ? $"it gave no answer in {Display.Short(timeoutSeconds)} s. End each answer with a new line and flush it, "
                + "or allow more time with --program-timeout."
            : $"it exited with code {process.ExitCode}.";
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int timeoutMs);

    /// <summary>C's <c>struct pollfd</c>. POLLIN is 1.</summary>
    private readonly record struct PollRequest(int File, short Wanted, short Happened);
}
