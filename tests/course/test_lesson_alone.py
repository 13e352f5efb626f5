import shutil

from hydrolessons.course._store import store

from .reading import LESSONS, each, printed


# One lesson stands for all: nbval runs the others, and another test keeps them out of neighbouring folders.
@each(LESSONS[:1])
def test_a_lesson_runs_in_an_empty_folder(path, tmp_path):
    copy = tmp_path / path.name
    shutil.copy(path, copy)
    store(copy)
    assert printed(copy) == printed(path)
