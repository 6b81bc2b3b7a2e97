using System.CommandLine;

return new RootCommand("Monte Carlo for four-fermion lattice models, with honest errors.").Parse(args).Invoke();
