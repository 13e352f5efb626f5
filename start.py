"""Set up the course in .venv, and open it, test it or build its site.

python start.py [JupyterLab's arguments]
python start.py test [pytest's arguments]
python start.py site [DIR]
"""

import hashlib
import json
import os
import signal
import subprocess
import sys

ROOT = os.path.dirname(os.path.realpath(__file__))
VENV = os.path.join(ROOT, ".venv")
SCRIPTS = os.path.join(VENV, "Scripts" if os.name == "nt" else "bin")
PYTHON = os.path.join(SCRIPTS, "python.exe" if os.name == "nt" else "python")
# Written last, so that an interrupted set-up is taken up again.
STAMP = os.path.join(VENV, "hydrolessons.json")

HAS_PIP = "import pip, sys; assert sys.version_info >= (3, 11) and sys.prefix != sys.base_prefix"
HAS_COURSE = "import hydrolessons, ipykernel, ipywidgets, jupyterlab, matplotlib, scipy"


def say(message):
    print(message)
    sys.stdout.flush()


def environment():
    """The variables of an activated .venv, without those that would let another Python's packages in."""
    variables = {
        name: value for name, value in os.environ.items() if name not in ("PYTHONHOME", "PYTHONPATH")
    }
    variables.update(VIRTUAL_ENV=VENV, PATH=SCRIPTS + os.pathsep + os.environ.get("PATH", ""))
    return variables


def works(code):
    """Whether .venv's Python can run this code."""
    try:
        return subprocess.run([PYTHON, "-I", "-c", code], capture_output=True).returncode == 0
    except OSError:
        return False


def read_stamp():
    try:
        with open(STAMP) as file:
            return dict(json.load(file))
    except (OSError, ValueError, TypeError):
        return {}


def requirements():
    """A fingerprint of the files that say what to install."""
    fingerprint = hashlib.sha256()
    for name in ("pyproject.toml", "constraints.txt"):
        with open(os.path.join(ROOT, name), "rb") as file:
            fingerprint.update(file.read())
    return fingerprint.hexdigest()


def make_venv():
    say("Making .venv ...")
    if subprocess.call([sys.executable, "-m", "venv", "--clear", VENV]) != 0:
        sys.exit(
            "Could not make .venv. Check that you may write in this folder. "
            "On Debian or Ubuntu, install the package python3-venv first."
        )


def install(tests):
    say("Installing the course. The first time, this takes a few minutes and needs the internet ...")
    if os.path.exists(STAMP):
        os.remove(STAMP)
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    wanted = ["--constraint", "constraints.txt", "--editable", ".[test]" if tests else "."]
    if subprocess.call(pip + wanted, cwd=ROOT, env=environment()) != 0:
        sys.exit("The installation failed, as pip says above. Check your connection, and run this again.")


def set_up(tests):
    """Leave a working .venv, doing no more than is needed."""
    stamp = read_stamp()
    wanted = {"root": ROOT, "requirements": requirements(), "tests": tests or stamp.get("tests", False)}
    if stamp == wanted and works(HAS_COURSE):
        return
    # A virtual environment holds its own path, so one that has moved cannot be mended.
    reusable = stamp.get("root", ROOT) == ROOT and works(HAS_PIP)
    if reusable:
        install(wanted["tests"])
    if not (reusable and works(HAS_COURSE)):
        make_venv()
        install(wanted["tests"])
        if not works(HAS_COURSE):
            sys.exit(
                'The course was installed, but does not load. To see why: "%s" -c "%s"' % (PYTHON, HAS_COURSE)
            )
    with open(STAMP, "w") as file:
        json.dump(wanted, file)


def hand_over(arguments):
    """Run .venv's Python in place of this one, so that Ctrl+C reaches it alone."""
    os.chdir(ROOT)
    if os.name != "nt":
        os.execve(PYTHON, [PYTHON] + arguments, environment())
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call([PYTHON] + arguments, env=environment())


def main(arguments):
    if sys.version_info < (3, 11):
        sys.exit(
            "The course needs Python 3.11 or later, and this is Python %d.%d. " % sys.version_info[:2]
            + "Try python3 start.py, or install a newer one from https://www.python.org/downloads/"
        )
    if arguments in (["-h"], ["--help"]):
        return say(__doc__)
    command = arguments[0] if arguments else None
    # The tests build the site, so one set of extra packages serves both.
    set_up(tests=command in ("test", "site"))
    if command == "test":
        return hand_over(["-m", "pytest", "-n", "2"] + arguments[1:])
    if command == "site":
        return hand_over([os.path.join("docs", "site", "build.py")] + arguments[1:])
    return hand_over(["-m", "hydrolessons", "lab", ROOT] + arguments)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Stopped. Run this again to carry on.")
