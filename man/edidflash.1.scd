EDIDFLASH(1)

# NAME

edidflash - read, verify and write a display's EDID EEPROM

# SYNOPSIS

*edidflash list* [_BUS_]... [*--all*]++
*edidflash read* _BUS_ [*-o* _FILE_] [*--format* _FORMAT_] [*--all*]++
*edidflash verify* _BUS_ _IMAGE_ [*--ignore* serial,date]++
*edidflash write* _BUS_ [_IMAGE_] [*--yes*] [*--set* _KEY_=_VALUE_]...++
*edidflash restore* _BUS_ [_BACKUP_] [*--yes*]++
*edidflash restore --list* [_BUS_]++
*edidflash show* _IMAGE_ [*--bytes*]++
*edidflash diff* _IMAGE_ _IMAGE_ [*--ignore* serial,date]++
*edidflash convert* _IMAGE_ [*-o* _FILE_] [*--format* _FORMAT_]++
*edidflash panels* [_NAME_]++
*edidflash check* _IMAGE_ [*--panel* _NAME_|_FILE_]++
*edidflash diagnose* _BUS_++
*edidflash repair* _BUS_ [*--library* _DIR_] [*--yes*]++
*edidflash help* [_COMMAND_]

# DESCRIPTION

*edidflash* works on the EEPROM at address 0x50 of a display's DDC bus,
through Linux's i2c-dev interface. It needs the *i2c-dev* module and
access to _/dev/i2c-N_.

Every command that writes keeps these promises:

. Exit status 0 means that every byte was read back from the chip and matched.
. Before the first write cycle, the old EDID and every byte about to change are
  on disk, in a raw _.bin_ file.
. Bytes beyond the image are never changed.
. If the write is cut off, the chip holds the old image, the new one, or one
  that Linux rejects. It never holds a mix that passes.
. A memory module is never written, and a chipset's SMBus is not probed
  unasked.

Data goes to standard output; messages, questions and progress go to standard
error. Colour and progress appear on a terminal only. Control characters
in an EDID's text or a file's name are printed as \\xNN, except that a newline
in a name breaks the line of a message.

# OPERANDS

_BUS_
	A number (*7*), *i2c-7*, */dev/i2c-7* or a link to it, such as
	those under _/dev/edidflash/_; a connector (*HDMI-A-1*,
	*card0-eDP-1*); or
	*mock:*_FILE_[,_key_=_value_]..., a simulated chip
	whose cells are that file. See *edidflash-mock*(7).

_IMAGE_
	A file in any form of *edidflash-formats*(5), told by its content;
	*-* for standard input; *panel:*_NAME_ for a profile's EDID;
	or a bus, spelled as a device, a connector or a mock. A bare number is a
	file's name, and a file that exists wins over a connector of the same
	name.

An image is the blocks that it declares; further bytes are dropped with a
note. *write*, *verify* and *convert* refuse an image with a bad
header, a bad checksum or a missing block, and say which byte should be
what. *show*, *diff* and *check* take such an image too.

# COMMANDS

## list

Shows each bus with its adapter, its connector, its stable link and the
display on it: maker, product, model, serial, the panel profile that matches,
and whether the EDID is sound. Only display buses are probed. USB bridges
and other buses are probed when named or with *--all*; a chipset's SMBus
needs *--force=bus* as well. A bus that cannot be read is listed with
the reason, and does not fail the command.

## read

Dumps the blocks that the EDID declares or, with *--all*, the whole
chip. A chip that is blank, damaged or partly out of reach is still dumped,
with status 1.

## verify

Reads as many bytes as _IMAGE_ has, and names the fields and offsets that
differ. A read that is short or cannot be trusted is never equal.

## write

Shows the fields that will change, what is on the chip and what will replace
it, warns if the image does not suit the panel that it finds, and asks. It
then saves a backup, writes the pages that differ and reads everything back.
A chip that already holds the image is left alone, without a question.

The answer is read from standard input if that is a terminal, or from
_/dev/tty_ if the image came from standard input. Otherwise *--yes*
is needed.

With no _IMAGE_, *--set* and *--fix-checksum* edit the chip's
own EDID. A damaged EDID is not edited, and *--keep* takes nothing from
a base block with a bad checksum, unless *--fix-checksum* is given: a new
checksum would hide the damage. If the damage is that of a write that was
cut off, the EDID from that write's backup is used, so the same command
finishes the job.

## restore

Chooses the backup from before this display's last write, shows it, and
writes it as *write* does. It never chooses another display's
backup. A named _BACKUP_ is written byte for byte, even if it is blank
or damaged, with a warning if it seems to be another display's.
*--list* prints the backups taken from _BUS_, or all of them, newest
first.

## show

Sums up an image: identity, input, size, colour points, detailed timings,
range limits, texts, notebook descriptors and extensions. Faults are marked
with *!*, and a bad header, bad checksum or missing block makes the
status 1. For a full decode, pipe *read* or *convert* into
*edid-decode*(1).

## diff

Names each field that differs between two images, with the bytes side by
side. *--set* applies to the second image, and is refused if that stays damaged.

## convert

Applies any *--set* to _IMAGE_ and puts it out in *--format*.

## panels

Lists the panel profiles. With a _NAME_ or a profile's path, prints a
bench card: connector, pins, supply, waits and limits. Names match in any
case, with a space, dot or dash. See *edidflash-panel*(5).

## check

Reports structural faults, and holds the preferred timing, size, colour points
and interface against *--panel* or else the panel that the image is
recognised as. Any error makes the status 1; warnings and notes do not.

## diagnose

Examines the bus, the chip, its EDID and the kernel's copy, and says what is
wrong and what to do. It never writes. Each finding has one of the
*CODES*.

## repair

Mends a damaged EDID where there is evidence for what it was: a header whose
repair makes the stored checksum right, or an original among the panel
profiles, the backups and *--library*. It shows the evidence and writes
as *write* does. With no evidence, with candidates that disagree, or on
a bus whose reads cannot be trusted, the status is 5. So it is after a write
that was cut off, which is for *restore* or that same write to mend. A
sound EDID is left alone. To put a new checksum over damage on purpose, use
*write* _BUS_ *--fix-checksum*.

## complete

*edidflash complete* _WHAT_ prints words for shell completion, one a
line, without touching a bus. _WHAT_ is *commands*, *options*
_COMMAND_, *buses*, *connectors* (the names of buses that an
_IMAGE_ can be), *panels* or *formats*.

# OPTIONS

Options may stand before or after the operands; *--* ends them. Each has
the same meaning in every command that takes it, and _COMMAND_
*--help* lists those.

## Every command

*--json*
	Print one JSON object; see *JSON*.

*-v*, *--verbose*
	Trace each transfer on standard error, and list every change before a
	write.

*-h*, *--help*
	Print the command's help, with examples.

*-V*, *--version*
	Print the version.

## Taking an image

*--pick* _N_
	Take EDID number _N_, from 1, of a file that holds several. *diff*
	takes it once for whichever file holds several, or once for each.

*--set* _KEY_=_VALUE_
	Change one field and its block's checksum. May be repeated. Numbers
	are decimal, or hex after *0x*.

	*manufacturer* is three letters; *product* is 0 to 65535;
	*serial* is 0 to 4294967295; *serial-text* and *name* are 1 to
	13 printable ASCII characters; *week* is 0 to 54, or 255 for a model
	year; *year* is 1990 to 2245; *extensions* is 0 to 255, and a lower
	count drops blocks.

	*0xNN=0xVV* sets byte NN to VV. It also answers a doubt
	in a datasheet's table.

	A text needs a free descriptor. Where there is none the error lists them,
	and *give-up=*_N_ (2, 3 or 4) empties one.

*--fix-checksum*
	Compute every checksum, including a missing last byte and DisplayID's
	inner one.

*--as-is*
	Take every byte, unchecked.

## Putting an image out

*-o*, *--output* _FILE_
	Save to _FILE_, which is replaced atomically. Its name does not choose
	the format.

*--format* _FORMAT_
	*raw*, *hex*, *c*, *ihex*, *srec*, *dat*, *inf*
	or *table*. The default is *raw*, or *hex* on a terminal.
	Raw bytes are never sent to a terminal.

## Reaching a chip

*--force=bus*
	Allow a chipset's SMBus or a graphics card's internal bus.

*--force=content*
	Overwrite a chip that is neither blank nor EDID-like on a bus that is not a
	display's. No flag allows writing to a memory module. The two combine
	as *--force=bus,content*.

*--address-width* 1|2
	Send two address bytes, for a 24C32 or larger. A smaller chip may take the
	second as data and store it, so the width is never guessed. Where two
	chips are named, it applies to the first alone.

## Writing

*-y*, *--yes*
	Do not ask.

*-n*, *--dry-run*
	Apply every guard and show what would change. Nothing is written or
	saved.

*--keep* serial,date
	Carry the chip's serial (number and text), its week and year, or both into
	the image.

*--backup-dir* _DIR_
	Save backups in _DIR_, and look for them there.

*--page-size* _N_
	Write at most _N_ bytes in one cycle: a power of two up to 128. The
	default is 8. Chips with smaller pages need no flag.

## Particular commands

*-a*, *--all*
	*read*: the whole chip. *list*: probe buses that are not a
	display's too.

*--ignore* serial,date
	*verify*, *diff*: leave these fields, and the checksum over them,
	out.

*--bytes*
	*show*: print a hex map, coloured by field.

*--panel* _NAME_|_FILE_
	*check*: the profile to hold the image against.

*--list*
	*restore*: list backups instead.

*--library* _DIR_
	*repair*: search the files below _DIR_, in any form, such as a
	checkout of linuxhw/EDID. May be repeated.

# JSON

With *--json*, standard output is exactly one object, also after a failure
or a usage error. Standard error then carries only a question and what leads
up to it, progress and the trace. Bytes are given as lower-case hex. Later
versions may add keys. Every object has:

*ok*, *exit*
	Whether the exit status is 0, and that status.
*code*
	A stable word: the code of the first error or else the outcome, such as
	*written*, *unchanged*, *dry-run*, *no-consent*,
	*equal*, *differs*, *sound*, *already-sound* or *ok*.
*message*, *advice*
	What happened, and what to do about an error. The wording may change.
*findings*
	Every note, warning and error, as *severity*, *code*, *message*
	and *advice*.

A command that found its _BUS_ adds *bus* (the number; null for a
mock), *device*, *adapter*, *kind* (*connector*, *gpu*,
*usb*, *other* or *system*), *connector* and *link*; the
last two may be null.

A display is described by *manufacturer*, *product_code*,
*serial*, *serial_text*, *name*, *model*, *week*,
*year*, *panel*, *description* and *state*, which is
*sound* or the code of its first fault.

A change has *offset*, *size*, *group*, *name*, *before*,
*after*, *unit*, *before_hex* and *after_hex*.

*list*
	*buses*: each with the keys of a bus, *display* (or null),
	*description*, and *state*: the display's, *not-probed*, or
	the code of the failure.
*read*, *convert*
	*hex* and *size*; *output* if a file was saved, or else
	*text* for a *--format* other than *raw*.
*verify*, *diff*
	*offsets* of the bytes that differ, and *changes*.
*write*, *restore*, *repair*
	*write_cycles*, and *backup* (null if none was saved). Once the
	write is planned, *size* and *changed_pages*; if any page differs,
	*changes* and the displays *old* and *new*. *restore* adds
	*restored_from*.
*restore --list*
	*backups*: each with *path*, *time*, *bus*, and the displays
	*old* and *new*.
*show*
	The keys of a display, *manufacturer_name*, *edid_version*,
	*input*, *bits_per_colour*, *width_cm*, *height_cm*,
	*colour*, *size*, *hex*, the *overview* as printed and, with
	*--bytes*, all *fields*. *timings* has the detailed timings in
	order, each with *width*, *height*, *pixel_clock_khz*,
	*refresh_hz*, *interlaced*, its *offset*, blanking and size.
*panels*
	*panels*: each with its bench card; what a profile leaves out is null.
*check*
	*panel*, or null.
*diagnose*
	*hex* as it was read, *kernel_hex* (the kernel's copy, or null), *display*,
	*protocol*, and *host* with the program's version, the kernel's and the time.

# CODES

Findings carry these codes, which stay the same when the wording changes.
Those of *check* are in *edidflash-panel*(5), and those about files in
*edidflash-formats*(5).

## The command line

*usage*, *bad-setting*, *bad-mock*
	The command, a *--set* or a mock's key is wrong.
*no-free-descriptor*
	A text has no room; see *give-up*.
*unknown-panel*, *ambiguous-panel*, *bad-profile*
	No profile or several have that name, or one has a fault.
*bad-library*
	The *--library* cannot be searched.
*no-such-file*
	A bus's number or a panel's name was given as an _IMAGE_, without its prefix.
*unknown-format*, *unwritable-file*, *no-memory*
	There is no such *--format*, the output cannot be saved, or memory ran out.

## The bus

*no-bus*, *ambiguous-bus*
	There is no such bus, or the name fits several.
*permission*
	The device node may not be opened.
*in-use*, *driver-bound*
	Another program holds the bus, or a kernel driver holds the address.
*not-a-display-bus*
	The bus belongs to the chipset, or is not known to lead to a display.
*no-device*
	Nothing answers at 0x50.
*bus-error*
	The adapter fails.
*unstable-reads*
	Repeated reads disagree; *diagnose* gives the error rate.
*no-segment-pointer*
	Nothing past 256 bytes can be reached.
*nvidia-pattern*
	The driver returns 00 ff ff ff over and over instead of the chip's
	bytes.

## The chip and its EDID

*blank*, *bad-header*, *bad-checksum*, *missing-blocks*
	The EDID is absent, damaged, or declares blocks that are not there.
*blank-extension*
	A declared block is blank.
*mirrored*
	A block repeats block 0, as on a chip that is too small.
*two-byte-address*, *one-byte-address*
	The chip needs another *--address-width*.
*memory-spd*
	The chip is a memory module's.
*foreign-content*
	The chip holds something else; see *--force=content*.
*kernel-copy-differs*
	The kernel uses another EDID than the chip holds.
*override-active*
	An EDID from debugfs or *drm.edid_firmware* hides the chip's.

## Writing

*no-consent*, *interrupted*
	The question was not answered with yes, or a signal came before the write.
*unsuited-image*, *other-display*
	Warnings: the image does not suit the panel, or the backup is not its own.
*damaged-chip*
	The EDID that *--set* or *--keep* would start from is not sound.
*no-identity*
	The chip has no serial or date to *--keep*.
*no-evidence*, *candidates-disagree*
	*repair* found no original, or several that differ.
*interrupted-write*
	*repair* found a write that was cut off.
*no-backup*, *ambiguous-backup*
	*restore* cannot tell which backup is this display's.
*backup-failed*
	The backup could not be saved, so nothing was written.
*chip-changed*
	The chip no longer holds what was read from it.
*write-protected*, *stuck-cell*, *chip-too-small*
	Why the chip did not take the image.
*unplugged*
	The chip stopped answering during the write.

## Notes and warnings

*checksum-fixed*, *descriptor-given-up*, *filler-replaced*, *serial-text-removed*
	What an edit changed besides the field that was named.
*repeated-descriptor*
	The EDID has a second text of that kind, which was left as it is.
*doubtful-identity*
	What *--keep* took comes from a block with a bad checksum.
*embedded-edid*, *stray-bytes*, *one-byte-short*
	The file has other data around the EDID, or lacks its last byte.
*raw-output*
	The output's name suggests text, but it holds raw bytes.
*backup-chosen*, *resumed*, *bad-backup*
	Which backup is restored, finishes a write that was cut off, or was skipped
	as unreadable.
*evidence*, *near-miss*, *library-searched*
	What *repair* relies on, what it passed over, and how far it looked.
*signal-deferred*
	A signal came during the write, which went on to its end.

# SIGNALS

Until the write begins, SIGINT, SIGTERM, SIGHUP and SIGQUIT end *write*,
*restore* and *repair* with status 5. From then on the write is
finished or rolled back first, and the status is the write's own. A closed
or full standard output or error neither stops a write nor changes its
status.

After SIGKILL or a power cut, run the same command again to finish, or
*restore* to go back.

# EXIT STATUS

*0*
	Done, equal, or sound.
*1*
	Differs, or has faults. *read* still delivers the bytes.
*2*
	Wrong usage.
*3*
	The image is unusable.
*4*
	The chip cannot be reached: no bus, no permission, in use, or nothing at
	0x50.
*5*
	Refused for safety, or no consent. Nothing was written.
*6*
	The write failed and the chip is as it was: protected, or rolled back.
*7*
	The write failed and the chip may have changed. The message names the
	backup.
*8*
	A file on this side, or standard output, could not be written.

# ENVIRONMENT

*XDG_STATE_HOME*
	Where backups go; the default is _~/.local/state_.
*XDG_CONFIG_HOME*
	Where the user's panel profiles are; the default is _~/.config_.
*NO_COLOR*
	Turns colour off, unless it is empty. *TERM=dumb* also turns progress
	off.
*LC_ALL*, *LC_CTYPE*, *LANG*
	A terminal gets ASCII arrows and dashes unless these name UTF-8.

# FILES

_$XDG_STATE_HOME/edidflash/_
	Backups; see *edidflash-backup*(5).
_/etc/edidflash/panels/_, _$XDG_CONFIG_HOME/edidflash/panels/_
	Panel profiles; see *edidflash-panel*(5).
_/usr/share/hwdata/pnp.ids_, _/usr/share/misc/pnp.ids_
	Makers' names, if either is there.

# EXAMPLES

Rehearse on a simulated chip:

```
edidflash write mock:chip.bin panel:B156XW04-V6
edidflash verify mock:chip.bin panel:B156XW04-V6
edidflash restore mock:chip.bin
```

Find a display, save its EDID and give it a new serial:

```
edidflash list
edidflash read HDMI-A-1 -o monitor.bin
edidflash write HDMI-A-1 --set serial=1042
```

Clone one display onto another, which keeps its own identity:

```
edidflash write 7 HDMI-A-1 --keep serial,date
```

Take the table from a datasheet, answering one byte that is in doubt:

```
pdftotext -layout panel.pdf - |
    edidflash convert - --set 0x74=0x36 -o panel.bin
```

# SEE ALSO

*edid-decode*(1), *edidflash-line*(1), *libedidflash*(3),
*edidflash-backup*(5), *edidflash-formats*(5),
*edidflash-panel*(5), *edidflash-mock*(7)
