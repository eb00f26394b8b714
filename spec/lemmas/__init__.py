"""The statements of sections 3 and 4 and the appendix, each a predicate or an exact law.

A predicate is the event that its statement says is likely. One worded "if it outputs, then with
high probability" holds whenever there is no output, so its failure is "answers and is wrong":
that joint probability is what the paper's proofs bound.
"""
