"""What only instructors have: hidden tests, the judge and class grading."""
