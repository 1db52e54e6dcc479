"""The student's folder of notebooks."""
