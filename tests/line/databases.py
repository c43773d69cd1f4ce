# SPDX-License-Identifier: MIT
"""The two kinds of ledger, as a test sees them: an address, and a way to run SQL."""
from __future__ import annotations

import contextlib
import glob
import itertools
import os
import pwd
import secrets
import shutil
import socket
import sqlite3
import subprocess
import tempfile
import threading
from pathlib import Path


class SqliteLedger:
    def __init__(self, folder: Path) -> None:
        self.address = str(folder / "line.db")

    def sql(self, statement: str) -> list[str]:
        """Returns the first column of the result, as text."""
        with contextlib.closing(
            sqlite3.connect(self.address, timeout=60, isolation_level=None)
        ) as db:
            return [str(row[0]) for row in db.execute(statement)]

    @contextlib.contextmanager
    def locked(self):
        """Keeps every writer out."""
        with contextlib.closing(
            sqlite3.connect(self.address, timeout=60, isolation_level=None)
        ) as db:
            db.execute("BEGIN IMMEDIATE")
            yield


class Server:
    """A throw-away PostgreSQL server on loopback, which asks for a password."""

    def __init__(self) -> None:
        self.programs = self.find_programs()
        self.folder = Path(tempfile.mkdtemp(prefix="edidflash-postgresql-"))
        self.password = secrets.token_hex(12)
        self.numbers = itertools.count(1)
        with socket.create_server(("127.0.0.1", 0)) as placeholder:
            self.port = placeholder.getsockname()[1]
        (self.folder / "password").write_text(self.password)
        self.account = {}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root.
            nobody = pwd.getpwnam("nobody")
            self.account = dict(user=nobody.pw_uid, group=nobody.pw_gid, extra_groups=[])
            for path in (self.folder, self.folder / "password"):
                os.chown(path, nobody.pw_uid, nobody.pw_gid)

    @staticmethod
    def find_programs() -> Path:
        on_path = shutil.which("initdb")
        found = (
            [os.path.realpath(on_path)]
            if on_path
            else glob.glob("/usr/lib/postgresql/*/bin/initdb")
        )
        if not found:
            raise FileNotFoundError("initdb: the PostgreSQL server is not installed")
        return Path(max(found)).parent

    def manage(self, program: str, *arguments: str, check: bool = True) -> None:
        subprocess.run(
            [self.programs / program, "-D", "data", *arguments],
            cwd=self.folder,
            check=check,
            stdout=subprocess.DEVNULL,
            env={"PATH": os.defpath},
            **self.account,
        )

    def start(self) -> None:
        self.manage(
            "pg_ctl",
            "start",
            "-w",
            "-l",
            "log",
            "-o",
            f"-c listen_addresses=127.0.0.1 -c port={self.port} -c unix_socket_directories=",
        )

    def crash(self) -> None:
        self.manage("pg_ctl", "stop", "-w", "-m", "immediate")

    def __enter__(self) -> Server:
        try:
            self.manage(
                "initdb",
                "-U",
                "line",
                "-A",
                "scram-sha-256",
                "--pwfile=password",
                "-E",
                "UTF8",
                "--no-locale",
                "--no-sync",
            )
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *exception) -> None:
        self.manage("pg_ctl", "stop", "-w", "-m", "immediate", check=False)
        shutil.rmtree(self.folder)


class PostgresqlLedger:
    """A new schema on `server`."""

    def __init__(self, server: Server) -> None:
        self.server = server
        self.schema = f"ledger{next(server.numbers)}"
        self.address = self.url()
        self.sql(f"CREATE SCHEMA {self.schema}")

    def url(self, port: int | None = None, password: str | None = None) -> str:
        secret = self.server.password if password is None else password
        return (
            f"postgresql://line{':' if secret else ''}{secret}@127.0.0.1:{port or self.server.port}"
            f"/postgres?sslmode=disable&options=-csearch_path%3D{self.schema}"
        )

    def psql(self) -> list[str]:
        return [str(self.server.programs / "psql"), "-XAtq", "-v", "ON_ERROR_STOP=1", self.address]

    def sql(self, statement: str) -> list[str]:
        return subprocess.check_output([*self.psql(), "-c", statement], text=True).splitlines()

    @contextlib.contextmanager
    def locked(self):
        with subprocess.Popen(
            self.psql(), stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        ) as psql:
            psql.stdin.write("BEGIN; LOCK attempts IN EXCLUSIVE MODE; SELECT 1;\n")
            psql.stdin.flush()
            psql.stdout.readline()
            yield


class Relay:
    """Stands between a station and `server`, and breaks the connection once, in a COMMIT.

    That is the commit of the first transaction that holds `marker`. The server gets it if `lands`,
    but the station never hears the answer.
    """

    def __init__(self, server: Server, marker: bytes, lands: bool) -> None:
        self.server, self.marker, self.lands = server, marker, lands
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port = self.listener.getsockname()[1]
        self.has_cut = False
        threading.Thread(target=self.accept, daemon=True).start()

    def close(self) -> None:
        self.listener.shutdown(socket.SHUT_RDWR)
        self.listener.close()

    def accept(self) -> None:
        with contextlib.suppress(OSError):
            while True:
                station = self.listener.accept()[0]
                threading.Thread(target=self.serve, args=(station,), daemon=True).start()

    def serve(self, station: socket.socket) -> None:
        with station, socket.create_connection(("127.0.0.1", self.server.port)) as server:
            answers = threading.Thread(target=self.copy, args=(server, station), daemon=True)
            answers.start()
            marked = False
            while data := station.recv(65536):
                marked |= self.marker in data
                if marked and b"COMMIT\0" in data and not self.has_cut:
                    self.has_cut = True
                    station.shutdown(socket.SHUT_RDWR)
                    server.sendall(data if self.lands else b"")
                    break
                server.sendall(data)
            server.shutdown(socket.SHUT_WR)
            answers.join()

    @staticmethod
    def copy(source: socket.socket, sink: socket.socket) -> None:
        with contextlib.suppress(OSError):
            while data := source.recv(65536):
                sink.sendall(data)
