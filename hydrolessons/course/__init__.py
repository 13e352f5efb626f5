"""The course's files: store a notebook, make the exercises, and copy the course for a student.

These modules serve the ``hydrolessons`` command, and are not part of the public interface.
"""
