EDIDFLASH-PANEL(5)
; SPDX-License-Identifier: MIT

# NAME

edidflash-panel - panel profiles, and what edidflash check finds

# DESCRIPTION

A profile is a small INI file with what a datasheet says about one panel: its
EDID, the pins and the supply that reach that EDID, and the limits that an
EDID for it must keep.

*edidflash panels* lists the profiles, and *edidflash panels*
_NAME_ prints one as a bench card. *panel:*_NAME_ stands for its
EDID wherever an image is wanted. *edidflash check* holds an image
against it, and *edidflash repair* looks among the profiles for the
original of a damaged EDID. A panel is recognised by the maker and the
product code in its EDID.

Built in are AUO's B116XAN03.0, B154EW09-V1, B156XW04-V6, B156XW04-V8 and
B173HAN01.0. They leave out what their datasheets mark TBD or get wrong.
Their pins come from the datasheets and have not been tried on physical
panels.

# FILES

Files that end in *.ini* are read from these directories. A profile
replaces a built-in or earlier one of the same name. One that has a fault is
left out, with a warning that names the line.

- _/etc/edidflash/panels_
- _$XDG_CONFIG_HOME/edidflash/panels_, by default _~/.config/edidflash/panels_

The path of a profile may also be given wherever a _NAME_ is.

# NAMES

Case, spaces, dots, dashes and underscores do not count, and the maker may go
in front: "b156xw04 v6" and "AUO B156XW04.V6" both name B156XW04-V6. A
part of a name is never enough, since two versions of a panel may be wired
differently; it gets a list of the choices.

# SYNTAX

A profile has *[section]* and *key = value* lines, with names in any case and
values without quotes. An indented line carries on the value above it. A line
that starts with *;* or *#* is a comment, and so is the rest of a line from a
*;* that follows a blank, or a *#* between blanks. An unknown or repeated key is
an error.

The text is UTF-8, or UTF-16 with a byte-order mark, with any line ends.
Typographic spaces and dashes count as plain ones, and a byte that is not UTF-8
reads as *?*.

Numbers have a point for decimals, and no unit. A range is
_MIN_*..*_MAX_, with both ends included; either may be left
out.

Only *version*, *name* and the EDID are required.

## [profile]

*version*
	The version of this format: 1.

## [panel]

*name*, *maker*
	Up to 60 characters, without a slash.

*interface*
	LVDS, eDP, DisplayPort, HDMI, DVI or VGA. For eDP and DisplayPort the bench
	card warns that AUX is not I2C and needs a DisplayPort source.

*note*
	Text for the bench card.

## [connector]

*part*, *plug*
	Part numbers of the panel's connector and of the plug that fits it.

*pins*
	How many pins it has.

## [wiring]

Each value is a list of pin numbers. A pin that is given twice or that the
connector lacks is an error, and so is a signal that the interface lacks.

*edid-power*, *edid-clock*, *edid-data*
	The EDID chip's supply, SCL and SDA; not on eDP or DisplayPort.

*aux-p*, *aux-n*
	The AUX pair; on eDP and DisplayPort only.

*hpd*, *power*, *ground*, *signal-ground*
	Hot plug detect, the logic supply, its ground, and the grounds and shields of
	the signal pairs.

## [power]

*supply-v*
	The range of the logic supply, in volts.

*on-wait-ms*, *least-off-ms*
	How long to wait after power-on before the EDID is touched, and the least time
	that the power must stay off. *edidflash-line*(1) keeps both when it
	switches power.

## [limits]

*resolution*
	Like 1366x768. By default, that of the first timing in the profile's
	EDID.

*active-area-mm*
	Like 344.2x193.5.

*clock-mhz*, *refresh-hz*, *h-blank*, *v-blank*
	Ranges for the pixel clock, the frame rate, and the blanking in pixels and in
	lines.

*red-x*, *red-y*, *green-x*, *green-y*, *blue-x*, *blue-y*, *white-x*, *white-y*
	Ranges for the CIE 1931 colour points.

## [edid]

Give one of these. The EDID must be sound.

*hex*
	Its bytes as pairs of hex digits, on as many lines as wanted.

*file*
	A file in any form of *edidflash-formats*(5), relative to the profile.

# EXAMPLE

```
[profile]
version = 1

[panel]
name = EX156-A1
maker = Example
interface = LVDS

[connector]
pins = 40

[wiring]
edid-power = 4
edid-clock = 6
edid-data = 7
ground = 10, 13, 16

[power]
supply-v = 3.0..3.6
on-wait-ms = 60
least-off-ms = 500

[limits]
resolution = 1366x768
active-area-mm = 344.2x193.5
clock-mhz = 65..80
v-blank = 12..

[edid]
file = EX156-A1.bin
```

# FINDINGS

*edidflash check* exits with 1 if any finding is an error. The codes are
stable. Conformance to the standards is the job of *edid-decode*(1).

## Structure

*blank*, *bad-header*, *bad-checksum*, *missing-blocks*, *bad-version*
	Errors: the image is not a whole EDID of version 1.

*mirrored*, *blank-extension*
	Warnings: a declared extension is a copy of block 0, or blank. A copy in
	block 1 is *missing-blocks* too.

*no-preferred-timing*, *bad-timing*, *bad-field*, *bad-extension*, *bad-displayid-checksum*
	Warnings: a value is missing or impossible. Many working displays have
	one.

*trailing-data*
	Note: bytes follow the declared blocks.

## Against a profile

The preferred timing is the first detailed one.

*panel-resolution*
	Error: the preferred timing has another resolution, or there is none.
	Warning: a later timing has one that the profile's EDID does not list.

*panel-clock*, *panel-refresh*
	Error: the preferred timing is outside the range, or any timing is above it.
	The refresh rate may miss by 0.5 Hz. Warning: the profile has no upper
	limit, and the clock is faster than in its EDID.

*panel-blanking*
	Error in the preferred timing, warning in a later one.

*panel-size*
	Error: the size in the preferred timing is more than 5 mm off the active area,
	or the screen size more than 1 cm. A size of zero passes.

*panel-colour*
	Error: a colour point is outside its range.

*panel-interface*
	Error: the image does not declare the panel's interface (LVDS has no name in
	an EDID). Only a warning if it declares an unnamed digital input, and is
	older than EDID 1.4 or has the panel's product code.

*panel-depth*
	Warning: the bits per colour differ from those of the profile's EDID.

*panel-slower-timing*
	Note: a later timing is slower, as is the 40 Hz one that saves power.

*panel-product*
	Note: the image has another maker or product code.

# SEE ALSO

*edidflash*(1), *edidflash-line*(1), *edidflash-formats*(5),
*edid-decode*(1)
