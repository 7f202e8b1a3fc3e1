"""The process in which a student's code runs. It holds no test, expected value or score."""
