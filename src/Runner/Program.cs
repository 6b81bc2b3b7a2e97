using FastHS.Runner;
using FastHS.Runner.Output;

using var terminal = Terminal.OfProcess();
return Cli.Run(args, terminal);
