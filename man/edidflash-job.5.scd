EDIDFLASH-JOB(5)

# NAME

edidflash-job - job file of edidflash-line

# DESCRIPTION

A job is an INI file that holds options of *edidflash-line run*, so that
*edidflash-line run --job* _FILE_ is all that an operator has to type. A fault
in it is reported with its line, before any fixture is touched.

Each line is _KEY_ *=* _VALUE_, a section, or a comment that starts with *#* or
*;*. The keys are the long options of *edidflash-line*(1) without their dashes,
in any case and with either *-* or *\_*. The sections *[job]* and *[hooks]* only
help the reader: any key may stand in either, or before both. The file is UTF-8,
or UTF-16 with a byte-order mark, with any line ends.

*version*
	The version of this format, which is 1. It may be left out.

Flags
	Take *yes* or *no*; also true, false, on, off, 1 and 0.

*bus*, *set*, *accept*
	May be repeated. Buses may also share a line, with blanks or commas between
	and any mocks last. Any other key may be given once.

Paths
	A relative *image*, *ledger*, *panel* or mock file starts at the job file's
	directory, so the same ledger is used wherever the run is started.

Hooks
	The value is the whole rest of the line, and goes to the shell as it is: *;*
	separates commands there and only *#* starts a comment. A hook starts in the
	run's working directory; *EDIDFLASH_JOB_DIR* has the job's.

Other values
	End before a *#* or *;* that follows a blank. Put a value in single or
	double quotes to keep those.

An option on the command line replaces that key: *--bus* replaces every *bus*,
and *--once* and *--count* replace each other. Only *--set* adds to the job's
settings, and comes after them.

# EXAMPLE

```
[job]
version = 1
image = B156XW04.bin
accept = blank, AUO46EC
serial = 1000..1999
serial-text = A{yy}{week}-{serial:6}
stamp-date = yes
ledger = postgresql://line@db.example.com/edid
bus = 7 8 9 10

[hooks]
wp-off = "$EDIDFLASH_JOB_DIR/relay" on "$EDIDFLASH_FIXTURE"
wp-on = "$EDIDFLASH_JOB_DIR/relay" off "$EDIDFLASH_FIXTURE"
```

The program comes with _line.job_, which runs on mock fixtures as it stands.

# SEE ALSO

*edidflash-line*(1), *edidflash-ledger*(5), *edidflash-panel*(5)
