"""Starting a program so that it and all its children can be ended, even if we are killed."""

import os
import re
import subprocess
import sys
import sysconfig
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import psutil

Command = str | Sequence[str | os.PathLike[str]]


def for_cmd(command: str) -> str:
    """With backslashes in the program's path, since cmd.exe takes a slash for a switch."""
    return re.sub(r'^\s*("[^"]*"|\S+)', lambda program: program[0].replace("/", "\\"), command)


class ProcessTree:
    """A program with three pipes. A text is run by the shell, and a list as it is."""

    def __init__(self, command: Command) -> None:
        self._group = _Group()
        self._descendants: set[psutil.Process] = set()
        # So that "twin serve" is found in a virtual environment that was never activated.
        path = os.pathsep.join([os.environ.get("PATH", os.defpath), sysconfig.get_path("scripts")])
        try:
            self.process: subprocess.Popen[bytes] = subprocess.Popen(
                for_cmd(command) if isinstance(command, str) and os.name == "nt" else command,
                shell=isinstance(command, str),
                env={**os.environ, "PATH": path},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                **self._group.popen_options,
            )
        except BaseException:
            self._group.kill()
            raise
        try:
            self._group.add(self.process.pid)
        except BaseException:
            self.kill()
            raise

    def note_children(self) -> None:
        """Record the descendants: one that left the group cannot be found after its parent dies."""
        if self.process.poll() is None:
            with suppress(psutil.Error):
                self._descendants.update(psutil.Process(self.process.pid).children(recursive=True))

    def kill(self) -> None:
        """End the program and everything that it started."""
        self.note_children()
        for child in list(self._descendants):
            with suppress(psutil.Error):
                self._descendants.update(child.children(recursive=True))
        self._group.kill()
        for child in self._descendants:
            with suppress(psutil.Error):
                child.kill()
        self._descendants.clear()
        self.process.kill()
        self.process.wait()


if sys.platform == "win32":
    import ctypes
    from ctypes import wintypes

    _CREATE_SUSPENDED = 0x4
    _SET_QUOTA_AND_TERMINATE = 0x0101
    _EXTENDED_LIMIT_INFORMATION = 9
    _KILL_ON_JOB_CLOSE = 0x2000

    class _BasicLimits(ctypes.Structure):
        _fields_ = (
            ("user_time_limits", ctypes.c_int64 * 2),
            ("flags", wintypes.DWORD),
            ("working_set_sizes", ctypes.c_size_t * 2),
            ("active_process_limit", wintypes.DWORD),
            ("affinity", ctypes.c_size_t),
            ("priority_and_scheduling", wintypes.DWORD * 2),
        )

    class _ExtendedLimits(ctypes.Structure):
        _fields_ = (
            ("basic", _BasicLimits),
            ("io_counters", ctypes.c_uint64 * 6),
            ("memory_limits", ctypes.c_size_t * 4),
        )

    class _Group:
        """A job object. Windows ends its members when our handle closes, however we exit."""

        def __init__(self) -> None:
            # Suspended, so that the program starts no child before it is in the job.
            self.popen_options: dict[str, Any] = {"creationflags": _CREATE_SUSPENDED}
            self._kernel = kernel = ctypes.WinDLL("kernel32", use_last_error=True)
            kernel.CreateJobObjectW.restype = kernel.OpenProcess.restype = wintypes.HANDLE
            self._job = wintypes.HANDLE(kernel.CreateJobObjectW(None, None))
            limits = _ExtendedLimits(_BasicLimits(flags=_KILL_ON_JOB_CLOSE))
            if not kernel.SetInformationJobObject(
                self._job, _EXTENDED_LIMIT_INFORMATION, ctypes.byref(limits), ctypes.sizeof(limits)
            ):
                raise ctypes.WinError(ctypes.get_last_error())

        def add(self, pid: int) -> None:
            # If a sandbox refuses this, the walk over the descendants still ends them.
            process = wintypes.HANDLE(self._kernel.OpenProcess(_SET_QUOTA_AND_TERMINATE, 0, pid))
            self._kernel.AssignProcessToJobObject(self._job, process)
            self._kernel.CloseHandle(process)
            psutil.Process(pid).resume()

        def kill(self) -> None:
            if self._job:
                self._kernel.CloseHandle(self._job)
                self._job = wintypes.HANDLE()

else:
    import signal

    class _Group:
        """A process group, led by a shell that ends the group when our pipe to it closes."""

        def __init__(self) -> None:
            self._leader = subprocess.Popen(
                ["/bin/sh", "-c", "trap '' HUP INT TERM; read line; kill -s KILL 0"],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                process_group=0,
            )
            self.popen_options: dict[str, Any] = {"process_group": self._leader.pid}

        def add(self, pid: int) -> None:
            """The program joined as it started."""

        def kill(self) -> None:
            # Until the leader is waited for, no other group can be given its number.
            if self._leader.returncode is None:
                with suppress(ProcessLookupError, PermissionError):
                    os.killpg(self._leader.pid, signal.SIGKILL)
                self._leader.communicate()
