"""The report as one HTML page. It is drawn from the JSON document, and from nothing else."""
