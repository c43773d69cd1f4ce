EDIDFLASH-LEDGER(5)

# NAME

edidflash-ledger - the database in which edidflash-line keeps its record

# DESCRIPTION

The ledger holds every attempt, each unit's backup, and which serials are spent.
The tables are the same in SQLite and in PostgreSQL, and are made by the first
run. Other programs may read them at any time. A database with another schema
version, or with another program's tables in the way, is refused and left alone.

A unit takes two commits. The first, before any write cycle, spends the serial
and adds the row with both images. The second sets the result. If the first
fails, the chip is not written; if the second fails, the unit does not pass.
Neither can be on record then, so such failures appear in the run's output only.

# SQLITE

The file must be on a local disk, where several processes may share it. It has
a write-ahead log, so during a run and after a crash part of it is in
_FILE_-wal. Copy it with *sqlite3* _FILE_ *".backup* _COPY_*"*, not with *cp*(1).
*report* needs only the right to read it.

*Going back to an old copy issues serials again.* After that, start the range
above the last unit that was made.

# POSTGRESQL

The URL is libpq's, and its environment variables apply. The role needs the
right to create tables for the first run. To keep a ledger in a schema of its
own, make the schema and add its name, as in *?options=-csearch_path%3Dline1*.

Keep the password in _~/.pgpass_. One in the URL must be percent-encoded; it is
masked in messages, wiped from the process's arguments once they are read, and
withheld from hooks.

A server that is down when a run starts is an error. Later, a lost connection is
made again for up to *--ledger-timeout*, and a commit in doubt is looked up by
*run* and *turn* before it is repeated. Stations use session locks, so a pooler
must work in session mode. Failing over to an asynchronous replica can lose
commits, like going back to an old copy.

# TABLES

This is schema version 1, as the one row of *edidflash_ledger* says in
*schema_version*. Times are UTC: TIMESTAMPTZ in PostgreSQL, and text such as
2026-01-31T12:00:00.000Z in SQLite.

## attempts

*id*
	The attempt's number, from 1.

*run*, *turn*
	The process, and the attempt's number within it.

*resumes*
	The attempt that first left this chip unfinished, and holds its true backup.

*started_at*, *station*, *fixture*
	When and where. The fixture is its bus, as it was given.

*serial*, *serial_text*
	What the line gave the unit, or was asked to; NULL for a part that it left
	as the image has it.

*issued*
	1 if this attempt spent *serial*; 0 if the unit had it already. A unique
	index covers the issued ones.

*image_sha256*
	Of the job's image, before any serial or date.

*bytes_before*
	The old EDID and every byte that could change; NULL if the chip was not read.

*bytes_after*
	What was to be written, which the chip holds if the attempt passed; NULL if
	the unit was refused before that.

*result*
	*running*, *pass*, *already-passed*, *fail* or *interrupted*.

*exit_code*, *cause*, *message*
	As in *edidflash-line*(1). The code is 7, "may have changed", until the
	attempt ends otherwise.

*write_cycles*, *duration_ms*
	NULL unless the attempt ended.

## runs

A row for each process: *id*, *started_at*, *station* and *program_version*.

A process holds a lock on its *id* for as long as it lives: on a byte far past
the end of the SQLite file, or an advisory lock. Each new run marks as
interrupted the running attempts whose lock nobody holds, and *report* shows
them so at once. A station that had only lost its connection still records its
result afterwards.

## spent_serials

Spans from *first_serial* to *last_serial*, both included, that are never issued
again. They do not overlap. To keep numbers that were used elsewhere from being
issued, add a span that overlaps no other. Deleting old attempts frees no number,
but their units are no longer recognised and their scans no longer refused.

# EXAMPLE

The units that passed, with their latest pass:

```
SELECT serial, serial_text, MAX(started_at) FROM attempts
WHERE result = 'pass' GROUP BY serial, serial_text;
```

# SEE ALSO

*edidflash-line*(1), *edidflash-job*(5)
