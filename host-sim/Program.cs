using System.Text;
using NanoTiva.Host.Commands;
using NanoTiva.Host.Results;

// Units such as µg must reach a pipe or a file the same way on every system.
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
TemporaryFiles.DeleteAtSignal();
return Cli.Run(args, Console.Out, Console.Error);
