"""Exercises: seeded families of questions, their marking and the record of progress."""
