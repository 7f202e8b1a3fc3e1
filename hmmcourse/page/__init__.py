"""What a lesson puts on the page: checks, reference results and progress, as cards."""
