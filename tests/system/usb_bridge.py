# SPDX-License-Identifier: MIT
"""An i2c-tiny-usb bridge with an EEPROM behind it, plugged into the kernel through USB/IP."""
from __future__ import annotations

import socket
import struct
import threading
import time
from pathlib import Path

HOST_CONTROLLER = Path("/sys/devices/platform/vhci_hcd.0")
FULL_SPEED = 2

# Documentation/usb/usbip_protocol.rst; the last eight bytes are a control transfer's setup packet.
HEADER = struct.Struct(">5I5i8s")
CMD_SUBMIT, RET_SUBMIT, RET_UNLINK = 1, 3, 4
STALL = -32

SETUP = struct.Struct("<BBHHH")
TYPE_VENDOR, GET_DESCRIPTOR = 0x40, 6
DESCRIPTORS = {
    0x100: struct.pack(
        "<BBH4B3H4B", 18, 1, 0x110, 0xFF, 0, 0, 64, 0x0403, 0xC631, 0x205, 0, 0, 0, 1
    ),
    0x200: struct.pack("<BBH5B", 9, 2, 18, 1, 1, 0, 0x80, 5)
    + bytes([9, 4, 0, 0, 0, 0xFF, 0, 0, 0]),
}

# drivers/i2c/busses/i2c-tiny-usb.c
GET_FUNC, GET_STATUS, I2C_IO, I2C_IO_END = 1, 3, 4, 2
ADDRESS_ACK, ADDRESS_NAK = 1, 2
FUNCTIONALITY = 0x0EFF0009


class Eeprom:
    """A 24C02: 256 bytes in pages of 8, deaf during a write cycle."""

    PAGE = 8
    WRITE_CYCLE_S = 0.005

    def __init__(self) -> None:
        self.cells = bytearray(b"\xff" * 256)
        self.pointer = 0
        self.busy_until = 0.0

    def answers(self, address: int) -> bool:
        return address == 0x50 and time.monotonic() >= self.busy_until

    def read(self, size: int) -> bytes:
        start, self.pointer = self.pointer, (self.pointer + size) % len(self.cells)
        return bytes(self.cells[(start + i) % len(self.cells)] for i in range(size))

    def write(self, message: bytes, stop: bool) -> None:
        if message:
            self.pointer = message[0]
        if stop and len(message) > 1:
            page = self.pointer - self.pointer % self.PAGE
            for offset, byte in enumerate(message[1:], self.pointer):
                self.cells[page + offset % self.PAGE] = byte
            self.busy_until = time.monotonic() + self.WRITE_CYCLE_S


class UsbBridge:
    def __init__(self, port: int) -> None:
        self.port = port
        self.chip = Eeprom()
        self.status = ADDRESS_ACK
        self.wire, kernel_end = socket.socketpair()
        self.server = threading.Thread(target=self.serve, daemon=True)
        self.server.start()
        with kernel_end:
            (HOST_CONTROLLER / "attach").write_text(f"{port} {kernel_end.fileno()} 1 {FULL_SPEED}")

    def device(self) -> Path | None:
        """Returns the bridge's node under /dev, while the kernel has one."""
        nodes = HOST_CONTROLLER.glob(f"usb*/*-{self.port + 1}/*:1.0/i2c-*/i2c-dev/i2c-*")
        return next((Path("/dev", node.name) for node in nodes), None)

    def unplug(self) -> None:
        if self.server.is_alive():
            (HOST_CONTROLLER / "detach").write_text(str(self.port))
            self.server.join()
            self.wire.close()

    def serve(self) -> None:
        while header := self.wire.recv(HEADER.size, socket.MSG_WAITALL):
            command, sequence, _, to_host, _, _, size, *_, setup = HEADER.unpack(header)
            if command != CMD_SUBMIT:
                self.reply(RET_UNLINK, sequence)
                continue
            sent = self.wire.recv(size, socket.MSG_WAITALL) if size and not to_host else b""
            answer = self.control(*SETUP.unpack(setup), sent)
            if answer is None:
                self.reply(RET_SUBMIT, sequence, STALL)
            else:
                self.reply(RET_SUBMIT, sequence, 0, len(sent or answer[:size]), answer[:size])

    def reply(
        self, command: int, sequence: int, status: int = 0, size: int = 0, data: bytes = b""
    ) -> None:
        self.wire.sendall(
            HEADER.pack(command, sequence, 0, 0, 0, status, size, 0, 0, 0, b"") + data
        )

    def control(
        self, kind: int, request: int, value: int, index: int, size: int, sent: bytes
    ) -> bytes | None:
        """Returns the answer to a control transfer, or None to refuse it."""
        if not kind & TYPE_VENDOR:
            return DESCRIPTORS.get(value) if request == GET_DESCRIPTOR else b""
        if request == GET_FUNC:
            return struct.pack("<I", FUNCTIONALITY)
        if request == GET_STATUS:
            return bytes([self.status])
        if request & I2C_IO:
            return self.transfer(index, bool(value & 1), size, sent, bool(request & I2C_IO_END))
        return b""

    def transfer(self, address: int, reading: bool, size: int, sent: bytes, stop: bool) -> bytes:
        self.status = ADDRESS_ACK if self.chip.answers(address) else ADDRESS_NAK
        if reading:
            return self.chip.read(size) if self.status == ADDRESS_ACK else bytes(size)
        if self.status == ADDRESS_ACK:
            self.chip.write(sent, stop)
        return b""
