using NanoTiva.Plans;

namespace NanoTiva.Host.Commands;

/// <summary>Where the operator types and reads. No call waits for the terminal.</summary>
internal interface IOperatorDesk : IDisposable
{
    TerminalPort Port { get; }

    /// <summary>Call it from the loop, before each poll of the firmware.</summary>
    void Tend(Plan plan);

    void Say(string news);

    void Warn(string warning);
}
