"""What the layers above use of ``plots`` beyond its public names. None of it is promised to users."""

from ._style import course_style, plain, value_label, whole_ticks

__all__ = ["course_style", "plain", "value_label", "whole_ticks"]
