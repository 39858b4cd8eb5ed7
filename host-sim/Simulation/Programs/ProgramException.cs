namespace NanoTiva.Host.Simulation;

/// <summary>A user's program has failed or broken the line protocol. The message is shown as it is.</summary>
internal sealed class ProgramException(string message, Exception? cause = null) : Exception(message, cause);
