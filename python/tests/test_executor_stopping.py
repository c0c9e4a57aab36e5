"""A time-out, Ctrl-C or an early answer frees the workers. Unless stopped, each task takes hours.

The callers are fresh interpreters, so that workers that stay busy can be killed with them.
"""

import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="kills a process group")


@pytest.mark.parametrize("executor", ["threads", "fork", "spawn", "dask", "distant-dask"])
def test_every_stop_frees_the_workers(executor, tmp_path):
    caller = subprocess.Popen(
        [sys.executable, Path(__file__).with_name("stopping_caller.py"), executor],
        env=os.environ | {"TMPDIR": str(tmp_path)},
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    )
    try:
        complaints = caller.communicate(timeout=250)[1]
    finally:
        with suppress(ProcessLookupError):
            os.killpg(caller.pid, signal.SIGKILL)
    assert caller.returncode == 0, complaints
    assert not list(tmp_path.glob("kuttaka*"))
