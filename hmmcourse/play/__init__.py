"""Things to play with, a module for each lesson. They need no answer, kernel or network."""
