"""From a student's files to the gradebook: choosing, assessing and recording."""
