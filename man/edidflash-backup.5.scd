EDIDFLASH-BACKUP(5)

; SPDX-License-Identifier: MIT

# NAME

edidflash-backup - what edidflash saves before it writes, and how restore chooses

# DESCRIPTION

Before its first write cycle, each *write*, *repair* and *restore* of
*edidflash*(1) saves two files and syncs them to disk. A command that finds
nothing to change saves nothing. Backups are never deleted; removing the *.bin*
discards one.

_NUMBER_*-*_TIME_*-*_WHAT_*.bin*
	The chip's bytes from offset 0, raw: the old EDID, and all that the new
	image covers. Any tool can use it.

_NUMBER_*-*_TIME_*-*_WHAT_*.info*
	The record, by which *restore* knows whose backup it is.

_NUMBER_ counts up from 0001 and gives the order, which a wrong clock therefore
cannot upset. _TIME_ is UTC. _WHAT_ is the old EDID's maker and product code,
*blank* or *damaged*.

*edidflash-line*(1) keeps its backups in its ledger instead.

# FILES

_$XDG_STATE_HOME/edidflash/_
	By default _~/.local/state/edidflash/_; under *sudo*(8) that is root's.
	*--backup-dir* names another directory.

# RECORD

Lines of _key_*=*_value_. Unknown keys are ignored. A record of an unknown format
is skipped with a warning; its *.bin* can still be restored by name.

*format*
	*edidflash-backup 1*

*time*
	UTC, as 2026-01-31T12:00:00Z.

*bus*
	The connector, or else the link under _/dev/edidflash/_, or else the device.

*undo*
	1 if the write was a *restore* that chose its own backup, else 0.

*after*
	The image that was to be written, in hex, on as many lines as it takes.

*end*
	Appended once the chip is known to be whole: *written*, or *intact* after
	a failure. A record without it is that of an interrupted write.

# HOW RESTORE CHOOSES

Displays come and go on a bus, so *restore* without a file goes by the bytes on
the chip. If they are a half-written mix, it takes the interrupted write that
explains them best, from any bus. Otherwise it takes the newest write on the same
bus for which the chip holds:

- the image that was written, or a copy of it with up to eight damaged bytes and
  the same maker, product, serial and date; or
- the backup's own content, which leaves nothing to do. So a restore after a
  write that failed harmlessly does not undo the write before that.

If that write itself found a half-written chip, the chip is taken back to before
the interrupted one. Backups with *undo=1* are passed over, so a restore can be
repeated; to take one back, name its backup.

It refuses, with exit 5, if no backup fits, or if those of several displays fit
equally well.

# SEE ALSO

*edidflash*(1), *edidflash-ledger*(5)
