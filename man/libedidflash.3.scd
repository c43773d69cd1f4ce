LIBEDIDFLASH(3)
; SPDX-License-Identifier: MIT

# NAME

libedidflash - read, verify and write a display's EDID EEPROM

# SYNOPSIS

```
#include <edidflash/edidflash.h>

cc program.c $(pkg-config --cflags --libs edidflash)
cc -static program.c $(pkg-config --static --cflags --libs edidflash)
```

# DESCRIPTION

libedidflash is the library behind *edidflash*(1) and *edidflash-line*(1), and
can do all that they do to a chip or an image. It is for C99 and C++11 or later.
This page maps the interface; the headers have each call's prototype and terms.

## Errors

A call that can fail returns an *enum edidflash_status*, whose values are the
exit codes of *edidflash*(1), and appends what it has to say to a list of
findings, which may be NULL. A finding has a severity, a stable _code_ for
programs, a _message_ and _advice_. Every status but *EDIDFLASH_OK* comes with
an error among them, memory permitting. Messages quote outside text as it came,
so escape them for wherever they go.

*EDIDFLASH_FAULTY*
	Differs, or has faults. Results are still delivered.
*EDIDFLASH_BAD_ARGUMENT*, *EDIDFLASH_BAD_IMAGE*
	An argument or an image is unusable.
*EDIDFLASH_UNREACHABLE*
	No bus, no permission, in use, or nothing at 0x50.
*EDIDFLASH_REFUSED*
	Refused for safety; nothing was written.
*EDIDFLASH_FAILED_INTACT*
	The write failed and the chip is as it was.
*EDIDFLASH_FAILED_CHANGED*
	The write failed and the chip may have changed.
*EDIDFLASH_HOST_ERROR*
	A file could not be written, or memory ran out.

## Ownership

Handles are opaque. Whoever is given one frees it with the matching free
function, which accepts NULL. A const pointer that a call returns is borrowed
from its handle. Structures with visible members are such read-only views: only
the library makes them, and it takes back only the pointers that it gave out.
Lists are read by index, and end with NULL.

## Threads

The library has no global state, never prints and never exits. Different handles
may be used from different threads, and a const handle from several at once.

## Versions

*edidflash_version*() returns the library's version as a string. Programs that
are linked to _libedidflash.so.1_ keep working with every later library of that
name. That may add members at the ends of structures, values to enums and codes
to findings. Only _edidflash_colour_point_, _edidflash_range_ and
_edidflash_colour_range_, which other structures contain, never change.

# FUNCTIONS

## Findings: findings.h

*edidflash_findings_new*(), *edidflash_findings_free*()
	Make and free a list.
*edidflash_findings_get*(), *edidflash_findings_error*()
	Return a finding by index, or the first error.

## Images: image.h, edit.h

*edidflash_image_new*(), *edidflash_image_free*()
	Copy up to 32 KiB, which need not be a sound EDID, and free the copy.
*edidflash_image_data*(), *edidflash_image_size*()
	Return the bytes.
*edidflash_image_validate*()
	Checks the header, the checksums and the number of blocks.
*edidflash_image_edit*()
	Applies settings such as "serial=7", and makes an image ready to be written.
*edidflash_image_keep*()
	Carries a unit's serial or date into another image.

## Files: format.h

*edidflash_source_parse*(), *edidflash_source_load*(), *edidflash_source_free*()
	Find the EDIDs in memory or in a file, in any form of *edidflash-formats*(5).
*edidflash_source_get*(), *edidflash_source_take*()
	List what was found, and take one as an image.
*edidflash_image_render*(), *edidflash_image_save*(), *edidflash_format_name*()
	Put an image into memory or a file, and list the formats for that.

## Decoding: decode.h

*edidflash_decode*(), *edidflash_decoded_free*()
	Decode an image, damaged or not.
*edidflash_decoded_summary*(), *edidflash_decoded_timing*()
	Return the display's identity and its detailed timings, as numbers.
*edidflash_decoded_field*(), *edidflash_decoded_overview*()
	Return every field, or one screen of lines, as text.
*edidflash_diff_new*(), *edidflash_diff_get*(), *edidflash_diff_free*()
	Compare two images field by field.

## Buses: bus.h

*edidflash_buses_scan*(), *edidflash_buses_get*(), *edidflash_buses_free*()
	List the buses with their adapters, connectors and links, touching none.
*edidflash_is_bus_name*()
	Tells the name of a bus from that of a file.

## Chips: eeprom.h

*edidflash_eeprom_new*(), *edidflash_eeprom_free*()
	Name the chip on a bus, or a mock of *edidflash-mock*(7). The bus is
	locked from its first use until the handle is freed.
*edidflash_eeprom_bus*(), *edidflash_eeprom_protocol*()
	Say where the chip is, and how its adapter is driven.
*edidflash_eeprom_set*()
	Sets the page size or the address width, or lifts a guard.
*edidflash_eeprom_set_trace*(), *edidflash_eeprom_set_progress*()
	Set callbacks for each transfer and for long work.
*edidflash_eeprom_probe*()
	Asks whether a chip answers.
*edidflash_eeprom_read*()
	Reads until it is sure of each byte. To verify a chip, read as many
	bytes as the image has and compare.
*edidflash_eeprom_diagnose*()
	Finds out what is wrong, without writing.

## Writing: write.h

A write has two steps, so that a program can show the change and ask in between.

*edidflash_write_prepare*(), *edidflash_write_free*()
	Read the chip, apply every guard and plan the write. The image is taken
	as it is, so check it first.
*edidflash_write_get_report*()
	Returns the bytes before and after, the write cycles and the backup.
*edidflash_write_commit*()
	Saves a backup, writes what differs and reads everything back. On a
	failure it puts the old bytes back if it can.
*edidflash_write_commit_with*()
	The same, with a callback in place of the backup file.
*edidflash_write_could_leave*()
	Tells whether a chip's content may be what a write left when cut off.

The library sets no signal handlers. Block, ignore or handle SIGINT, SIGTERM,
SIGHUP and SIGQUIT during a commit, and SIGPIPE if a callback prints; a handler
that returns does not disturb it.

## Backups: backup.h

*edidflash_backups_load*(), *edidflash_backups_get*(), *edidflash_backups_free*()
	List the backups of *edidflash-backup*(5), newest first.
*edidflash_backups_find_interrupted*()
	Finds the backup from before a write that was cut off.
*edidflash_restore_prepare*()
	Prepares a write that undoes the chip's last one.

## Panels: panel.h

*edidflash_panels_load*(), *edidflash_panels_get*(), *edidflash_panels_free*()
	List the profiles of *edidflash-panel*(5).
*edidflash_panels_find*(), *edidflash_panels_recognise*()
	Find a profile by name or path, or by an image's maker and product code.
*edidflash_panel_wire*()
	Lists the pins that a bench rig needs.
*edidflash_image_check*()
	Reports an image's faults, and where it does not suit a panel.

## Repair: repair.h

*edidflash_repair_new*(), *edidflash_repair_free*()
	Start and end a search for the original of a damaged EDID.
*edidflash_repair_offer*(), *edidflash_repair_search*()
	Weigh one candidate, or every EDID below a directory. A search starts
	with none: *edidflash repair* offers each panel's EDID and each backup.
*edidflash_repair_decide*()
	Gives the repaired image and the evidence, or refuses.

# EXAMPLES

The source comes with _examples/program-edid.c_, a whole program that writes a
file to a chip. Its core is:

```
struct edidflash_eeprom *eeprom;
struct edidflash_write *write = NULL;
enum edidflash_status status;

status = edidflash_eeprom_new("HDMI-A-1", &eeprom, findings);
if (status == EDIDFLASH_OK)
	status = edidflash_write_prepare(eeprom, image, &write,
	                                 findings);
if (status == EDIDFLASH_OK)
	status = edidflash_write_commit(write, NULL, findings);
edidflash_write_free(write);
edidflash_eeprom_free(eeprom);
```

# SEE ALSO

*edidflash*(1), *edidflash-line*(1), *edidflash-backup*(5),
*edidflash-formats*(5), *edidflash-panel*(5), *edidflash-mock*(7)
