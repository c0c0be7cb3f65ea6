"""Runs the built program as a user would."""
import json
import os
import subprocess
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("HIGHWATER", str(CHECKOUT / "build/release/bin/highwater"))
SANITIZED = "san.so" in subprocess.run(["ldd", PROGRAM], capture_output=True, text=True).stdout


class Highwater:
    def __init__(self, home):
        self.program = PROGRAM
        self.cache = home / "cache" / "highwater"
        self.config = home / "config" / "highwater"
        self.env = dict(os.environ, XDG_CACHE_HOME=str(self.cache.parent), XDG_CONFIG_HOME=str(self.config.parent))

    def command(self, *arguments):
        return [self.program, *map(str, arguments)]

    def run(self, *arguments, code=0, env=None, cwd=None, timeout=300):
        """Returns the finished process, having checked its exit code. `env` adds to the environment."""
        done = subprocess.run(self.command(*arguments), env={**self.env, **(env or {})}, cwd=cwd, timeout=timeout,
                              capture_output=True, text=True, errors="replace", stdin=subprocess.DEVNULL)
        assert done.returncode == code, f"exit {done.returncode}, not {code}:\n{done.stderr}"
        return done

    def json(self, *arguments, **options):
        return json.loads(self.run(*arguments, "--json", **options).stdout)

    def error(self, *arguments, code=2, **options):
        """Returns the one error message of a run that must fail."""
        done = self.run(*arguments, code=code, **options)
        assert done.stdout == ""
        assert done.stderr.count("highwater: error: ") == 1, done.stderr
        return done.stderr.split("highwater: error: ")[1].strip()
