"""The paper's statements, as corrected. Search for a number, such as "Lemma 4.2", to find one.

One worded "if it outputs, then with high probability" holds whenever there is no output, so its
failure is "answers and is wrong": that joint probability is what the paper's proofs bound.

A statement is found by the file that it stands in, so import the module and not the statement.
"""
