"""The benchmarks behind docs/benchmarks.md. Start them with `benchmarks/run`."""
