/* SPDX-License-Identifier: MIT */
#include "eeprom/failure.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/findings.h"
#include "edid/block.h"
#include "edid/image.h"

struct wording {
	const char *code;
	char message[256];
	const char *advice;
};

#define PROTECTION_ADVICE                                                                          \
	"Pull the WP pin (pin 7) low; on a 24LC21 or 24LC22 hold VCLK high. A monitor may unlock " \
	"its EDID in the service menu. An EDID that lives in the timing controller or scaler "     \
	"cannot be written over this bus."

static void word(struct wording *wording, const char *code, const char *advice, const char *format,
		 ...) PRINTF_LIKE(4, 5);

static void word(struct wording *wording, const char *code, const char *advice, const char *format,
		 ...)
{
	va_list args;

	wording->code = code;
	wording->advice = advice;
	va_start(args, format);
	vsnprintf(wording->message, sizeof(wording->message), format, args);
	va_end(args);
}

static void word_protection(const struct edidflash_eeprom *eeprom,
			    const struct edidflash_write_report *report,
			    const struct ef_outcome *outcome, struct wording *wording)
{
	const char *how = outcome->cause == EF_DISCARDED ? "acknowledges data and then discards it"
							 : "refuses data with a NACK";
	bool narrow = eeprom->wire.address_width == 1;

	if (narrow && outcome->offset >= EF_SEGMENT_SIZE)
		word(wording, "write-protected", "Try another adapter. " PROTECTION_ADVICE,
		     "The chip is write-protected at byte 0x%02zx, or the adapter cannot write "
		     "through the segment pointer.",
		     outcome->offset);
	else if (outcome->partly_writable)
		word(wording, "write-protected", PROTECTION_ADVICE,
		     "The %s half of the chip is write-protected: at byte 0x%02zx it %s.",
		     outcome->offset >= EF_BLOCK / 2 ? "upper" : "lower", outcome->offset, how);
	else if (narrow && ef_is_blank(report->before->data, EF_BLOCK))
		word(wording, "write-protected",
		     PROTECTION_ADVICE " A blank 24C32 or larger looks the same and needs "
				       "--address-width 2; so does an empty bus on an adapter that "
				       "hides NACKs.",
		     "The chip is write-protected: at byte 0x%02zx it %s.", outcome->offset, how);
	else
		word(wording, "write-protected", PROTECTION_ADVICE,
		     "The chip is write-protected: at byte 0x%02zx it %s.", outcome->offset, how);
}

static void word_cause(const struct edidflash_eeprom *eeprom,
		       const struct edidflash_write_report *report,
		       const struct ef_outcome *outcome, struct wording *wording)
{
	size_t offset = outcome->offset;

	switch (outcome->cause) {
	case EF_STUCK:
		word(wording, "stuck-cell", "The chip is worn or faulty; replace it.",
		     "The cell at byte 0x%02zx is stuck: it keeps its value while its neighbours "
		     "take theirs.",
		     offset);
		break;
	case EF_TOO_SMALL:
		word(wording, "chip-too-small",
		     offset == EF_SEGMENT_SIZE ? "Try another adapter, or an image of two blocks."
					       : "Use a shorter image, or fit a larger chip.",
		     "The chip is too small for %zu bytes%s: byte 0x%02zx is byte 0x00 again.",
		     report->after->size,
		     offset == EF_SEGMENT_SIZE ? ", or the adapter cannot use the segment pointer"
					       : "",
		     offset);
		break;
	case EF_SMALL_CHIP_ADDRESSED_WIDE:
		word(wording, "one-byte-address", "Leave out --address-width 2.",
		     "The chip takes one-byte addresses.");
		break;
	case EF_ADAPTER_FAILS:
		word(wording, "bus-error", "Check the adapter, or try another; dmesg may say more.",
		     "The adapter cannot write at byte 0x%02zx: %s.", offset,
		     strerror(outcome->error));
		break;
	case EF_UNRELIABLE:
		word(wording, "unstable-reads", "Shorten the wires, and check ground and pull-ups.",
		     "The chip does not read back reliably, near byte 0x%02zx.", offset);
		break;
	case EF_UNPLUGGED:
		word(wording, "unplugged", "Check the cable and the power.",
		     "The chip stopped answering at byte 0x%02zx: unplugged, or without power.",
		     offset);
		break;
	case EF_OTHER_CHIP:
		word(wording, "chip-changed", "Check that the same display is still connected.",
		     "Byte 0x%02zx changed by itself: the chip was unplugged or swapped, or "
		     "something "
		     "else writes to it.",
		     offset);
		break;
	default:
		word_protection(eeprom, report, outcome, wording);
	}
}

/* As one word of a shell command. */
static void print_quoted(FILE *out, const char *text)
{
	static const char plain[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
				    "0123456789/.:_-+=@";

	if (!text[strspn(text, plain)]) {
		fprintf(out, " %s", text);
		return;
	}
	fputs(" '", out);
	for (; *text; text++) {
		if (*text == '\'')
			fputs("'\\'", out);
		fputc(*text, out);
	}
	fputc('\'', out);
}

/* Returns a string to free, or NULL. */
static char *restore_command(const struct edidflash_eeprom *eeprom, const char *backup)
{
	char *command = NULL;
	size_t size;
	FILE *out = open_memstream(&command, &size);

	if (!out)
		return NULL;
	fputs("edidflash restore", out);
	print_quoted(out, eeprom->place.bus.device);
	print_quoted(out, backup);
	fputs(eeprom->force_bus ? " --force=bus" : "", out);
	fputs(eeprom->force_content ? " --force=content" : "", out);
	fputs(eeprom->wire.address_width == 2 ? " --address-width 2" : "", out);
	fclose(out);
	return command;
}

enum edidflash_status ef_report_failure(const struct edidflash_eeprom *eeprom,
					const struct edidflash_write_report *report,
					const struct ef_outcome *outcome,
					struct edidflash_findings *findings)
{
	struct wording wording;
	char *command;

	if (outcome->cause == EF_OUT_OF_MEMORY)
		return ef_no_memory(findings);
	word_cause(eeprom, report, outcome, &wording);
	if (outcome->intact) {
		ef_report(findings, EDIDFLASH_ERROR, wording.code, "%s %s", wording.message,
			  outcome->partly_writable
				  ? "The write was rolled back, and the old content is intact."
				  : "The old content is intact.");
		ef_advise(findings, "%s", wording.advice);
		return EDIDFLASH_FAILED_INTACT;
	}
	if (!report->backup) {
		ef_report(findings, EDIDFLASH_ERROR, wording.code, "%s It may be half written.",
			  wording.message);
		ef_advise(findings, "%s Then write it again.", wording.advice);
		return EDIDFLASH_FAILED_CHANGED;
	}
	command = restore_command(eeprom, report->backup);
	ef_report(findings, EDIDFLASH_ERROR, wording.code,
		  "%s It may be half written. Its old content is safe in %s; to put that back, "
		  "run: %s",
		  wording.message, report->backup, command ? command : "edidflash restore");
	ef_advise(findings, "%s Then restore, or run the same write again to finish it.",
		  wording.advice);
	free(command);
	return EDIDFLASH_FAILED_CHANGED;
}
