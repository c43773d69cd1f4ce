EDIDFLASH-LINE(1)

# NAME

edidflash-line - program EDIDs on a production line, with serials and a record

# SYNOPSIS

*edidflash-line run* [_IMAGE_] *--bus* _BUS_... *--serial* _FIRST_.._LAST_|*stdin*
*--ledger* _FILE_|_URL_ [*--once* | *--count* _N_] [*--job* _FILE_] [_OPTION_]...

*edidflash-line report* *--ledger* _FILE_|_URL_ [*--format* text|csv|json] [_OPTION_]...

*edidflash-line* [run|report] *--help*

*edidflash-line --version*

# DESCRIPTION

*run* serves up to 64 fixtures at once, each on its own bus. An operator clips
a unit into any fixture, sees PASS or FAIL, and takes it off. Each unit gets
_IMAGE_ with a serial of its own, through the guarded write of *edidflash*(1).
Nothing is asked: starting a run is the consent. _IMAGE_ and _BUS_ are spelled
as in *edidflash*(1).

Every attempt is a row in the ledger, which *report* reads. The ledger
guarantees that:

- the serial and the chip's old bytes are on disk before the first write cycle;
- a number is never issued twice, after a failure, a crash, or to two stations;
- PASS is shown only when every byte was read back and the pass is on record;
- an attempt that was cut short stays on record as interrupted.

# FROM MOCK FIXTURES TO REAL ONES

Program two simulated chips, and look at the record:

```
edidflash-line run panel:B156XW04-V6 --bus mock:a.bin mock:b.bin \\
    --serial 1000..1999 --ledger rehearsal.db --once
edidflash-line report --ledger rehearsal.db --list
```

Run it again without *--once*. Both units are recognised, and the board stays
up. In another terminal, *rm a.bin* takes a unit off and *touch a.bin* clips a
blank one in. *edidflash-mock*(7) has faults to rehearse with.

Then:

. Copy the example job, _line.job_, which comes with this program, and put your
  image, your serials and what your chips hold on arrival into it.
. Run *edidflash list* and name each fixture by its link under
  _/dev/edidflash/_. Bus numbers change when an adapter is plugged in again.
. Try each fixture with *edidflash diagnose* _BUS_.
. Name a new ledger, and include it in your backups: it alone knows which
  serials are spent.
. Run the job with *--count 1*, and check that unit with *edidflash show* _BUS_.
. Add hooks if your fixtures switch power or write protection.

# A UNIT'S TURN

. The fixture waits until a chip answers, and keeps answering for *--settle*.
. With *--serial stdin*, it asks for a scan.
. The chip is read, looked up in the ledger, and held against *--accept*.
. Its serial and its old and new bytes are committed to the ledger.
. Protection is lifted, the chip is written and read back, and protection is
  put back.
. The result is committed, and then shown.
. The fixture waits until the unit leaves, or until the chip holds other bytes.

A fixture whose adapter is missing, in use or hung is shown as DOWN and tried
again every second; the others go on. If none can be used at the start, the run
ends. SIGINT, SIGTERM, SIGHUP and SIGQUIT let units in progress finish, and end
the run. Ctrl-Z is ignored, since it would freeze a unit in mid-write.

## Units that come back

A unit that holds exactly the bytes that it last passed with is recognised, on
any fixture and any station of the ledger. It keeps its serial and its date. If
the image is the same, nothing is written and the result is *already-passed*,
which counts neither toward *--count* nor in the yield. If the image is new, the
unit is programmed again; *--accept* lets it through if its model is the image's.

A unit that was left half-written with the same image is judged by what it held
before, and finished. It gets a new number unless it had passed earlier, since
half-written chips can look alike. The latest 1,000 such attempts are searched.

The serial that _IMAGE_ itself carries is never issued.

## Scanning

With *--serial stdin* each unit takes one line, which becomes its serial text: 1
to 13 printable ASCII characters. Blanks around it and empty lines are dropped.
A prompt names the fixture; units that are in at the start are asked for in the
order of *--bus*. The end of the input, or Ctrl-D, ends the run.

On a terminal, clip the unit in first and scan at its prompt: a scan that was
begun before the prompt is dropped, and one that does not fit is asked for
again. A pipe or a file is a list. Each line waits for the next unit, and fails
that unit if it does not fit.

A scan that has passed is refused for any other chip. After a failure the same
label is taken again only if the failed write changed nothing and the chip holds
what it held then, or if the chip shows the traces of that write.

# OPTIONS OF RUN

Each can be a key in a job file; see *edidflash-job*(5).

*--job* _FILE_
	Take options from _FILE_. The command line overrides it.

*--bus* _BUS_...
	The fixtures, numbered from 1 in this order. May be repeated.

*--ledger* _FILE_|_URL_
	An SQLite file, which is made if it is new, or *postgresql://*... for
	stations on several machines. See *edidflash-ledger*(5).

*--once*
	Do the units that are attached, and exit. An empty fixture is skipped; one
	whose bus cannot be used is a failure.

*--count* _N_
	Stop after _N_ passes. A unit is held, untouched, while those in progress
	could complete the count.

*--station* _NAME_
	The name in the ledger. The default is the host's.

*--json*
	Print an object per unit; see OUTPUT.

*--verbose*
	Trace each transfer and each hook on standard error.

## The image

*--image* _IMAGE_, *--pick* _N_, *--set* _KEY_=_VALUE_, *--fix-checksum*
	The operand, and how to load it, as in *edidflash*(1). Where a serial text
	has no free descriptor, *--set give-up=*_N_ chooses which it replaces.

*--sha256* _HEX_
	Refuse to start unless this is the SHA-256 of the image's file, or of its
	bytes after *--set*. The ledger records the latter.

*--accept* _LIST_
	What may be on a chip beforehand: *blank*, a maker with a product code in
	hex (*AUO46EC*), or a product code of any maker (*0x46EC*, *18156*). Any
	other unit fails untouched. The default is anything that *edidflash write*
	would overwrite.

## Serials

*--serial* _FIRST_.._LAST_
	Give each unit the lowest number of this range that the ledger has never
	issued, as its 32-bit serial. A unit that fails in its write has spent its
	number. Ranges of different jobs may overlap. The first unit that finds the
	range used up fails untouched and ends the run.

*--serial stdin*
	Take the serial text from a barcode scanner, and leave the 32-bit serial as
	the image has it.

*--serial-text* _TEMPLATE_
	Build a text from the number, too. The fields are *{serial}*, *{hex}* (eight
	digits), *{week}*, *{year}* and *{yy}*; *{serial:6}* pads with zeros to six
	digits. A number whose text is taken is passed over.

*--scan-pattern* _REGEX_
	A POSIX extended regular expression that the whole scan must match.

*--rescan*
	Take any scan that has only failed so far. This is for a unit whose attempt
	was cut off before it left a trace, or whose chip was replaced; you vouch
	that no other chip has that serial.

*--stamp-date*
	Set the week and the year to today's, by ISO 8601 and in local time.

## Hooks

*--present* _COMMAND_
	Exits with 0 if a unit is clipped in and with 1 if none is. It is run at
	every poll, in place of probing the bus.

*--power-on* _COMMAND_, *--power-off* _COMMAND_
	Switch the unit's supply. It is off when the result is shown. Without
	*--present* a unit can only be found under power, so a waiting fixture is
	switched on for each look; add a sensor to spare relays and contacts.

*--wp-off* _COMMAND_, *--wp-on* _COMMAND_
	Lift write protection just for the write, and put it back however that ends.

*--on-pass* _COMMAND_, *--on-fail* _COMMAND_
	Run once the result is shown. If they fail, that is only a warning.

*--power-cycle*
	Switch off and on after the write and verify again. This catches an EDID
	that lives in RAM.

*--panel* _NAME_|_FILE_
	The profile whose waits are kept around the power hooks. The default is the
	panel that the image belongs to; for an unknown one, 200 ms after power-on
	and 500 ms off.

## Times

*--settle* _MS_
	Steady contact before a unit is begun: 250, or 0 with *--once*.

*--poll* _MS_
	The pause between looks at a fixture: 100.

*--power-on-wait* _MS_, *--least-off* _MS_
	In place of the profile's waits.

*--hook-timeout* _SECS_
	Then a hook is killed, with its process group, and has failed: 10.

*--bus-timeout* _SECS_
	Then an adapter that makes no progress is hung, and its unit fails: 15.

*--ledger-timeout* _SECS_
	How long a unit waits for a ledger that is locked or restarting: 15.

## The chip

*--force* bus,content, *--page-size* _N_, *--address-width* 1|2
	As for *edidflash write*.

# HOOKS

A hook is run by _/bin/sh_ in a session of its own, so Ctrl-C does not reach
it. It has no input and none of the program's files. The end of its output is
quoted if it fails. Hooks of different fixtures run at the same time.

A unit fails if one of its power or protection hooks does. *--wp-on* and
*--power-off* also run at the start, since a run that was killed may have left
a fixture open; a fixture takes no unit until they have worked.

Values are never put into the command's text. They come in these variables,
which are empty while not known; quote them as usual:

*EDIDFLASH_HOOK*
	The hook's name, such as wp-off.

*EDIDFLASH_FIXTURE*, *EDIDFLASH_BUS*, *EDIDFLASH_STATION*
	The fixture's number, its bus as given, and the station.

*EDIDFLASH_SERIAL*, *EDIDFLASH_SERIAL_TEXT*, *EDIDFLASH_ATTEMPT*
	The unit's serials, and its row in the ledger.

*EDIDFLASH_RESULT*, *EDIDFLASH_CAUSE*, *EDIDFLASH_MESSAGE*
	The result is pass, already-passed or fail.

*EDIDFLASH_IMAGE_SHA256*, *EDIDFLASH_JOB_DIR*
	The image's hash, and the job file's directory.

*PGPASSWORD*, and any variable that holds the ledger's URL, is withheld.

# OUTPUT

On a terminal, *run* shows a board: each fixture's state, serial and last
error; then the yield, the mean cycle time and the serials left. In a small
window the fixtures are set in columns, with the short words below, or as the
first letter of those. *NO_COLOR* holds.

*empty* (*-*), *settle* (*wait*)
	No unit is in, or its contacts are not yet steady.

*held*
	The unit waits, since those in progress could complete *--count*.

*SCAN*, *queued* (*next*)
	The next scan is for this unit, or a later one will be.

*BUSY*
	Leave the unit in.

*PASS*, *FAIL*
	Take the unit off.

*DOWN*
	The fixture's adapter or one of its hooks does not work.

Into a pipe or a file, or with *--verbose* on the same terminal, *run* prints a
line per unit instead. Prompts and other messages go to standard error.

*--json* prints a line per unit with *ok*, *exit* (as below, for that unit),
*message*, *result*, *cause*, *attempt*, *resumes*, *time*, *station*,
*fixture*, *fixture_number*, *serial*, *serial_text*, *image_sha256*,
*write_cycles* and *duration_ms*. What does not apply is null. A run that fails
before any unit prints one object with *ok*, *exit*, *message* and *cause*.

A cause is a code of *edidflash*(1), such as *write-protected*, or one of:

*wrong-model*
	The chip holds what *--accept* does not list.

*serials-used-up*
	The range has no number left.

*bad-scan*, *no-scan*, *repeated-scan*, *scan-mismatch*
	The scan does not fit, never came, is another unit's, or differs from the
	one that this unit passed with.

*clone*
	A unit with the same serial is in another fixture of this run.

*unsteady-contact*, *swapped*
	The unit came and went, or was changed for another before the write.

*volatile*
	The EDID did not survive the power cycle.

*hung*, *hook-*_NAME_, *ledger*, *interrupted*
	The adapter, that hook, the ledger or the process failed.

# REPORT

*report* gives the yield (passes among the attempts that passed, failed or were
interrupted), the failures by cause and by fixture, and the cycle times of the
passes. A cycle runs from the settled, scanned unit to its verified write.
*report* changes nothing and can be used while the line runs.

*--ledger* _FILE_|_URL_, *--job* _FILE_
	The ledger, or a job that names it.

*--format* text|csv|json, *--json*
	CSV has a header and a row per attempt, with the bytes in hex. Text that a
	spreadsheet would take for a formula gets an apostrophe in front. JSON is
	one object with *ok*, *exit*, *message*, *attempts*, *passed*, *failed*,
	*interrupted*, *already_passed*, *running*, *yield* (0 to 1), *cycle_ms*,
	*causes* and *fixtures*.

*--list*
	Show each attempt too; in JSON, as *list*. Asking for one serial or attempt
	implies it.

*--since* _DATE_, *--until* _DATE_
	Such as 2026-01-31, 2026-01-31T14:00 or a time from the output, both
	included. Local time, unless followed by Z. Times in the output are UTC.

*--serial* _SERIAL_|_FIRST_.._LAST_, *--attempt* _N_, *--station* _NAME_
	Only those attempts. _SERIAL_ is a number or a text.

*--export* _FILE_
	Save a backup as raw bytes, for *edidflash restore* _BUS_ _FILE_. With
	*--serial* it is what the unit held before its first attempt; with
	*--attempt*, before that one. _FILE_ is replaced if it exists.

# EXIT STATUS

A run with *--once* exits with the highest status of its units. Any other run
exits with 0 when it reaches its count or is stopped, even if units failed.

*0*
	Done.

*1*
	*--export* found no backup.

*2*
	Wrong usage, or a fault in the job file.

*3*
	The image is unusable, or is not the pinned one.

*4*
	A chip cannot be reached, no fixture can be used, a hook failed with nothing
	written, or *--once* found no unit.

*5*
	Refused, with nothing written; or the serials or scans ran out early.

*6*
	The write failed and the chip is as it was.

*7*
	The write failed and the chip may have changed.

*8*
	The ledger, the output or an export could not be used.

# CAVEATS

A chip has no identity but its bytes. So a copy of a passed unit is taken for
that unit unless both are in the same station's fixtures at once, and a failed
unit that is swapped for one with the same bytes must be off for a poll or two.

On an adapter that hides NACKs an empty fixture looks like a blank, protected
chip, and spends a serial as one. Such a fixture needs *--present*.

# SEE ALSO

*edidflash*(1), *edidflash-job*(5), *edidflash-ledger*(5), *edidflash-mock*(7)
