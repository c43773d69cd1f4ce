EDIDFLASH-MOCK(7)

; SPDX-License-Identifier: MIT

# NAME

edidflash-mock - a simulated EDID EEPROM, for rehearsals and tests

# SYNOPSIS

*mock:*_FILE_[*,*_key_*=*_value_...]

# DESCRIPTION

Wherever a bus is wanted, this names a simulated adapter and chip whose cells are
the raw bytes of _FILE_. A new file becomes 256 blank bytes. Only the moving of
messages is simulated: guards, paging, retries, backups and checks are the code
that runs on hardware.

While a program runs, removing _FILE_ unplugs the chip, and renaming another file
to that name plugs in the next. The file is locked as a real bus is. Its name
cannot hold a comma. Numbers are decimal, or hex after 0x.

# THE CHIP

*size=*_BYTES_
	Addresses wrap here. The default is the file's length, rounded up to 128.

*page=*_BYTES_
	A write rolls over within a page. The default is 8.

*twr_us=*_N_
	The write cycle, during which the chip does not answer. The default is 5000.

*wp=none*|*silent*|*nack*|*busy*|*upper*|*fuse*
	Write protection. *silent* acknowledges data and discards it; *nack*
	refuses it; *busy* discards it but takes a write cycle; *upper* protects the
	upper half; *fuse* protects everything once byte 0x7f has been written in
	this run, as a 24LCS22A can.

*segment=none*|*pointer*|*ignored*|*reads*
	The segment pointer at 0x30: absent, working, acknowledged without effect,
	or working for reads alone. The default is *pointer* past 256 bytes.

*addr16=1*
	The chip takes two address bytes.

*stuck=*_OFFSET_
	That cell keeps its value.

# THE ADAPTER

*kind=hdmi*|*edp*|*gpu*|*usb*|*soc*|*smbus*
	Where the bus is, which decides the guards: behind a connector (the first
	two, and the default), on a graphics card, on a USB bridge, on a board's
	header, or on the chipset.

*funcs=i2c*|*smbus-block*|*smbus-byte*
	The transfers that it can do.

*hz=*_N_
	The bus clock; 0 takes no time. The default is 100000.

*nack=ENXIO*|*EREMOTEIO*|*EIO*|*ETIMEDOUT*|*EAGAIN*|*hidden*
	The error for a NACK. *hidden* reports success and reads 0xff.

*max_read=*_N_, *max_write=*_N_, *too_long=EOPNOTSUPP*|*EINVAL*|*EIO*
	The longest messages, and the error for a longer one.

*zero_len=0*
	Empty messages are rejected.

*split=1*
	A STOP follows every message, as with NVIDIA's driver.

*chop=1*
	Only the first byte of a page lands, as on dw-hdmi.

*bound=1*
	A kernel driver holds the address.

# FAULTS

*noise_ppm=*_N_, *drop_ppm=*_N_, *seed=*_N_
	Flipped bits per million bytes read, and NACKs per million messages. The
	same seed gives the same faults on the virtual clock.

*unplug_after=*_N_, *kill_after=*_N_
	After that many write cycles the chip vanishes, or the program gets SIGKILL.

# THE SIMULATION

*clock=virtual*|*real*
	On the virtual clock, the default, nothing takes time. On the real one,
	transfers and write cycles last as long as on hardware.

*create=0*
	A missing file is an empty bus.

# EXAMPLES

See how a script copes with a protected chip, and with a cable pulled midway:

```
edidflash write mock:chip.bin,wp=silent panel:B156XW04-V6 --yes
edidflash write mock:chip.bin,unplug_after=5 panel:B156XW04-V6 --yes
edidflash restore mock:chip.bin --yes
```

# SEE ALSO

*edidflash*(1), *edidflash-line*(1)
