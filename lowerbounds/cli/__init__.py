"""The command line: one module a command, each with `configure(parser, words)` and `run(args)`."""
