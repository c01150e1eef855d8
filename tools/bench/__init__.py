"""The corpus runner, the benchmark and the experiment. docs/benchmark.md describes them."""
