"""How a claim is tried: inputs are drawn, a subject is called, and one loop tests the outcomes."""
