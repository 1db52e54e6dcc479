"""The error that the command line reports in one sentence."""


class CourseError(Exception):
    """Something the user can mend. The message says what and how."""
