"""Cardinal for BenchExec: the tool-info module and benchmark definitions."""
