using NanoTiva.Fuzz;
using SharpFuzz;

// A target is made only when it is called, because instrumented code must not run before the fuzzer is attached.
var targets = new Dictionary<string, Func<ITarget>>
{
    ["bis"] = () => new MonitorTarget(),
    ["pump"] = () => new PumpTarget(),
    ["operator"] = () => new OperatorTarget(),
    ["plan"] = () => new PlanTarget(),
    ["log"] = () => new LogTarget(),
};

switch (args)
{
    case [var name, Afl.ChildFlag] when targets.TryGetValue(name, out Func<ITarget>? make):
        var target = new Lazy<ITarget>(make);
        Fuzzer.OutOfProcess.Run(stream =>
        {
            using var input = new MemoryStream();
            stream.CopyTo(input);
            target.Value.Run(input.ToArray());
        });
        return 0;
    case [var name, var file] when targets.TryGetValue(name, out Func<ITarget>? make) && File.Exists(file):
        make().Run(File.ReadAllBytes(file));
        return 0;
    case [var name, var time, var folder] when targets.TryGetValue(name, out Func<ITarget>? make)
        && int.TryParse(time, out int seconds) && seconds > 0:
        return Afl.Run(name, make(), seconds, folder);
    default:
        Console.Error.WriteLine($"""
            TARGET SECONDS FOLDER   fuzzes a parser with AFL++, and exits 1 if it crashed or hung
            TARGET FILE             runs one input again, to show its exception
            The targets are {string.Join(", ", targets.Keys)}.
            """);
        return 2;
}
