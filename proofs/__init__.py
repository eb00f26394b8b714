"""The paper's proof steps as solver claims, a file for each statement or close group."""
