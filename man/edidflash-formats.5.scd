edidflash-formats(5)

; SPDX-License-Identifier: MIT

# NAME

edidflash-formats - the forms in which edidflash reads and writes an EDID

# DESCRIPTION

Wherever *edidflash*(1) takes an image, it takes a file in any of the forms
below. The content tells them apart, never the name. The EDID may stand alone or
in the middle of a log, a mail, a README or source code, of up to 16 MiB.

Reading a file is one step and checking the EDID another: a damaged header, a
wrong checksum or a missing block is read as it stands, and the command then
refuses it or not, as *--fix-checksum* and *--as-is* say. Bytes that cannot be
read with certainty are refused under every option; see *DIAGNOSTICS*.

# INPUT

## Raw bytes

A binary file of up to 32 KiB is taken whole, whatever it holds, so that any
backup can be written back. Of a longer one that starts with an EDID, the
declared blocks are taken.

An EDID inside another binary file, such as firmware or a binary plist, is cut
out with a note. If that file could be a chip's content (whole blocks, up to
32 KiB), it is still taken whole, and *--pick 2* takes the EDID.

## Text

Text may be UTF-8, UTF-16, UTF-32 or in a legacy code page, with any line ends.
Letter case, blank lines, terminal colours, no-break spaces, the escapes of a
JSON string or of syslog, the tags and entities of HTML, and bold or coloured
bytes in BBCode or Markdown make no difference. A saved mail may be
quoted-printable.

## Lines of numbers

One reader takes every dump that is rows of numbers. It infers from the first
row how a byte is written, and what stands before and after the bytes.

Numbers
	Hex as bytes, words or long strings, with any separator, and with or without
	leading zeros. Decimal (signed too), octal and binary digits. The marks
	0x1f, \\x1f, $1f, 1fh, &H1f, 8'h1f, x"1f" and 0b00011111, with casts and
	character constants among them. A signed char may be printed as ffffff80.
	Rows have any width, down to one byte.

Before the bytes
	A log's prefix, quoting, a label, or offsets in hex, decimal or octal. Offsets
	may count rows, and may start again with each block. A line with only an
	asterisk repeats the row above up to the next offset.

After the bytes
	A text column or a comment.

Byte order
	Words of 2, 4 or 8 bytes are little-endian from *hexdump*(1) and *od*(1), and
	big-endian from *xxd*(1). The checksum passes either way, so the header and
	the version decide. They also tell the longer words of an FPGA's INIT values.

This covers plain hex, xxd, hexdump, od, i2cdump, i2ctransfer, edid-decode,
ddcutil, xrandr, Xorg, NVIDIA and kernel logs, device trees, arrays in C, Python,
Java, Verilog and VHDL, memory files (.mem, .mif, .coe), Phoenix .dat, Windows
.reg and .inf, PowerShell, MonInfo, ioreg, XML, JSON and CSV.

A dump ends when it has the blocks that it declares, unless more rows of the same
kind follow at once. Until then it is followed across other lines. A row that is
laid out unlike its neighbours counts only if the offsets or the block's checksum
confirm it.

## Addresses and values

Bytes that each come with their address, several on a line or one for a range:
"0: 00  1: ff", "edid[0] = 0x00; edid[1] = 0xff;" and the "[1..6] : FF;" of a
memory initialisation file. The addresses are decimal or hex, and must count up
from 0 without a gap.

## Records

Intel HEX and Motorola S-records, in any order and at any base address. Each
record's length and checksum are checked, and so is an S-record count.

## Base64

Alone, or in a plist, a script or a mail, wrapped at any width.

## Strings

C and Python literals that start with the header's escapes, such as Python's
b'\\x00\\xff...L-\\n', with adjacent literals joined.

## Datasheet tables

The table of a panel's datasheet, pasted or from *pdftotext -layout*, with a row
for each byte. Its hex, binary and decimal columns are read against each other.
Bytes that stay in doubt are listed with their candidates, to be answered with
*--set 0xNN=0xVV*.

A table with each cell on a line of its own, with a page on one line, or in HTML
is read if its rows have an address and two value columns, and the file holds no
other EDID.

# SEVERAL EDIDS

Different EDIDs in one file are listed, and *--pick* _N_ chooses one, counted
from 1 in the file's order. One that is incomplete is listed too, so that it is
not passed over in silence.

Copies count once, also when one is padded, mirrored or cut short. A quotation of
fewer than 64 bytes does not count. Blocks that resemble no EDID, such as a blank
chip's, count only in a file that has none.

# OUTPUT

*--format* chooses one of these. Each reads back in, and files are replaced
atomically.

*raw*
	The bytes, as the kernel's firmware loader and EEPROM programmers take them.

*hex*
	Sixteen bytes a line, for *edid-decode*(1) and *xxd -r -p*.

*c*
	An array of unsigned char named edid.

*ihex*
	Intel HEX from address 0, for *objcopy*(1), *srec_cat*(1) and programmers.

*srec*
	S-records from address 0, with a record count.

*dat*
	The text form of Phoenix EDID Designer.

*inf*
	An unsigned Windows monitor driver that overrides the EDID of the display with
	that maker and product code. It holds whole blocks only.

*table*
	A datasheet table, with field names and decoded values.

# DIAGNOSTICS

These end a command with exit status 3. The message names the line, and *--json*
gives the code.

*short-dump*, *partial-block*
	The text does not come to whole blocks of 128 bytes. One byte short of the
	declared size is read with a warning, as an EDID whose checksum is left out.

*not-a-byte*
	A row holds a mistyped byte.

*odd-row*, *doubled-row*, *half-byte*
	One row has lost or gained a byte or is there twice, or a string has lost or
	gained a character.

*bad-offset*
	By their offsets, rows or records are missing, repeated or out of order.

*mingled-dumps*
	Two EDIDs stand side by side, or their rows alternate.

*uncounted-repeat*
	An asterisk stands for rows, and there are no offsets to count them by.

*unread-byte*
	The dump has XX for a byte of the EDID.

*unclear-row*
	A row is irregular, and the checksum does not confirm it.

*unknown-byte-order*
	The dump is in words, and has no header.

*conditional-bytes*
	An array's bytes depend on #if.

*bad-record*, *lost-record*
	A record fails its own checksum, or the file its record count.

*several-edids*, *bad-pick*
	*--pick* is needed, or names no EDID.

*no-edid*, *empty-file*, *unreadable-file*, *file-too-large*, *too-many-edids*
	The file as a whole cannot be used. At most 32768 different EDIDs are read.

# CAVEATS

The checksum does not depend on the order of the bytes. Rows that were swapped
in a dump without offsets, or in base64, cannot be noticed; nor can a byte lost
from the last row, or from a list without rows, be told from a checksum that
was left out. Look at the result with *edidflash show* before using
*--fix-checksum*.

Source code is not run: expressions and macros are not evaluated, and what a
program later changes in a complete array is not seen. Archives, PDF and office
documents must be unpacked or saved as text first.

# SEE ALSO

*edidflash*(1), *edidflash-backup*(5), *edid-decode*(1)
