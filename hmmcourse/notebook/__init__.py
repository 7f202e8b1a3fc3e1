"""Notebook files: reading them, and moving a student's work into a clean copy of the lesson."""
