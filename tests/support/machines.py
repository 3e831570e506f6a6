"""A small disk, and PostgreSQL, PgBouncer and nginx in processes of the test's own.

They listen on loopback only, and use nothing of the system's own services.
"""

import os
import re
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg
import pytest

from tests.support.server import PROJECT, until

_IS_ROOT = os.name == "posix" and os.geteuid() == 0
_USER = "nobody" if _IS_ROOT else None
"""PostgreSQL and PgBouncer refuse to run as root."""


def manual_block(language, containing):
    """A block of configuration from the manual."""
    text = (PROJECT / "docs/operations/install.md").read_text(encoding="utf-8")
    [block] = [b for b in re.findall(rf"```{language}\n(.*?)```", text, re.S) if containing in b]
    return block


@contextmanager
def small_disk():
    """The folder of a file system of 100 MB."""
    as_root = [] if _IS_ROOT else ["sudo", "--non-interactive"]
    with _folder() as folder:
        mount = [*as_root, "mount", "-t", "tmpfs", "-o", "size=100m", "tmpfs", folder]
        try:
            subprocess.run(mount, check=True, capture_output=True)
        except (OSError, subprocess.CalledProcessError):
            pytest.xfail("Mounting a small disk is not permitted here")
        try:
            yield folder
        finally:
            subprocess.run([*as_root, "umount", "--lazy", folder], check=True)


@contextmanager
def filled(disk, *, leaving=0):
    """Within the block, a small disk has only so many bytes free."""
    filler = disk / "filler"
    with filler.open("wb") as file, suppress(OSError):
        os.posix_fallocate(file.fileno(), 0, shutil.disk_usage(disk).free - leaving)
    try:
        yield
    finally:
        filler.unlink()


@contextmanager
def own_postgresql(disk=None):
    """The URL of a database in a new cluster. Its tables lie on `disk`, and its WAL does not."""
    initdb, postgres, port = _program("initdb"), _program("postgres"), _free_port()
    with _folder() as folder:
        data = (disk or folder) / "data"
        options = ["--no-sync", "--auth=trust", "--username=test", "--encoding=UTF8", "--no-locale"]
        make = [initdb, *options, "--waldir", folder / "wal", data]
        subprocess.run(make, user=_USER, cwd=folder, check=True, capture_output=True)
        start = [postgres, "-D", data, "-F", "-h", "127.0.0.1", "-p", str(port), "-k", ""]
        url = f"postgresql://test@127.0.0.1:{port}/postgres"
        with _running(start, folder, lambda: _connects(url), signal.SIGQUIT):
            yield url


@contextmanager
def pgbouncer(url, mode):
    """The URL of the same database through PgBouncer, set up as in the manual but for `mode`."""
    program, port, direct = _program("pgbouncer"), _free_port(), re.search(r":(\d+)/", url)[1]
    settings = manual_block("ini", "[pgbouncer]").replace("= session", f"= {mode}")
    with _folder() as folder:
        (folder / "pgbouncer.ini").write_text(
            f"[databases]\n* = host=127.0.0.1 port={direct} user=test\n{settings}"
            f"listen_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\nauth_type = any\n"
        )
        pooled = url.replace(f":{direct}/", f":{port}/")
        with _running([program, "pgbouncer.ini"], folder, lambda: _connects(pooled)):
            yield pooled


@contextmanager
def nginx(address, *, without=()):
    """The HTTPS address of the manual's nginx before the server at `address`.

    `without` names directives to leave out. The certificate is self-signed.
    """
    program, port = _program("nginx"), _free_port()
    with _folder() as folder:
        server = manual_block("nginx", "proxy_pass")
        for documented, here in {
            "listen 443": f"listen 127.0.0.1:{port}",
            "http://127.0.0.1:8000": address,
            "/etc/ssl/private": str(folder),
            "/etc/ssl": str(folder),
            **{f" {directive} ": " # " for directive in without},
        }.items():
            assert documented in server
            server = server.replace(documented, here)
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        paths = "".join(f"{kind}_temp_path {kind};" for kind in kinds)
        (folder / "nginx.conf").write_text(
            f"daemon off; pid nginx.pid; error_log stderr; events {{}} http {{ {paths}\n{server} }}"
        )
        certify = "req -x509 -newkey ed25519 -nodes -subj /CN=test -keyout seismic.key"
        command = [_program("openssl"), *certify.split(), "-out", "seismic.pem"]
        subprocess.run(command, user=_USER, cwd=folder, check=True, capture_output=True)
        start = [program, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]
        with _running(start, folder, lambda: _listens(port)):
            yield f"https://127.0.0.1:{port}"


def _program(name):
    debian = sorted(map(str, Path("/usr/lib/postgresql").glob("*/bin")), reverse=True)
    path = os.pathsep.join([os.environ["PATH"], "/usr/sbin", *debian])
    return shutil.which(name, path=path) or pytest.skip(f"No {name}: install it")


@contextmanager
def _folder():
    """Pytest's own folders are closed to other users."""
    with tempfile.TemporaryDirectory() as name:
        if _USER:
            shutil.chown(name, _USER)
        yield Path(name)


@contextmanager
def _running(command, folder, is_ready, stop=signal.SIGTERM):
    with subprocess.Popen(command, user=_USER, cwd=folder) as process:
        try:
            until(lambda: process.poll() is not None or is_ready())
            assert process.poll() is None, f"{command[0]} did not start"
            yield
        finally:
            process.send_signal(stop)


def _free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def _listens(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


def _connects(url):
    with suppress(psycopg.OperationalError), psycopg.connect(url):
        return True
    return False
