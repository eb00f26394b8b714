"""Workloads with known answers, and the checks that hold an implementation to the spec."""
