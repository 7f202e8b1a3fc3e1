"""What students import: data, model types, examples, plots and visible checks. No answers."""
