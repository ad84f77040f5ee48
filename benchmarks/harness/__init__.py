"""What the benchmark scripts share: tasks, measurement, results and tables."""
