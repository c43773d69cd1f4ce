/* SPDX-License-Identifier: MIT */
#include "format/flaw.h"

#include "base/findings.h"

#define report(code, ...) ef_report(findings, EDIDFLASH_ERROR, code, __VA_ARGS__)

static void report_size(const struct ef_flaw *flaw, const char *form, size_t first_line,
			struct edidflash_findings *findings)
{
	if (flaw->found < flaw->expected)
		report("short-dump",
		       "Line %zu: the %s from line %zu ends here, after %zu bytes of %zu. The rest "
		       "were lost, here or further up.",
		       flaw->line, form, first_line, flaw->found, flaw->expected);
	else
		report("partial-block",
		       "Line %zu: the %s from line %zu ends here, after %zu bytes, which are not "
		       "whole blocks of 128. Bytes were lost or added.",
		       flaw->line, form, first_line, flaw->found);
}

static const char *advice_for(enum ef_flaw_kind kind)
{
	switch (kind) {
	case EF_MINGLED:
		return "Put the one that you want in a file of its own.";
	case EF_UNCOUNTED_REPEAT:
		return "Make the dump again with -v.";
	case EF_UNREAD_BYTE:
		return "Check the wiring and make the dump again, or fill in what was masked.";
	case EF_UNCLEAR:
		return "Correct the line, or remove whatever is not part of the dump.";
	case EF_UNKNOWN_BYTE_ORDER:
		return "Make the dump in bytes, as with hexdump -C.";
	case EF_CONDITIONAL:
		return "Keep only the branch that applies, or run the file through cpp.";
	default:
		return "Compare the file with its origin, or copy it again.";
	}
}

void ef_flaw_report(const struct ef_flaw *flaw, const char *form, size_t first_line,
		    struct edidflash_findings *findings)
{
	switch (flaw->kind) {
	case EF_NO_FLAW:
		return;
	case EF_PARTIAL_BLOCK:
		report_size(flaw, form, first_line, findings);
		break;
	case EF_NOT_A_BYTE:
		report("not-a-byte", "Line %zu: \"%s\" is not a byte.", flaw->line, flaw->word);
		break;
	case EF_ODD_ROW:
		report("odd-row", "Line %zu: %zu bytes can be read where the other rows have %zu.",
		       flaw->line, flaw->found, flaw->expected);
		break;
	case EF_DOUBLED_ROW:
		report("doubled-row",
		       "Line %zu: a row seems to be there twice, and the %s is one row too long.",
		       flaw->line, form);
		break;
	case EF_MINGLED:
		report("mingled-dumps",
		       "Line %zu: a second EDID starts here, and its rows stand beside or between "
		       "those of the first.",
		       flaw->line);
		break;
	case EF_HALF_BYTE:
		report("half-byte",
		       "Line %zu: the %s ends within a byte, so a character was lost or added.",
		       flaw->line, form);
		break;
	case EF_UNCOUNTED_REPEAT:
		report("uncounted-repeat",
		       "Line %zu: the * above stands for repeated rows, and no offsets say how "
		       "many.",
		       flaw->line);
		break;
	case EF_OUT_OF_PLACE:
		report("bad-offset",
		       "Line %zu: the offset is 0x%02zx where 0x%02zx comes next. Bytes are "
		       "missing, "
		       "repeated or out of order.",
		       flaw->line, flaw->found, flaw->expected);
		break;
	case EF_UNREAD_BYTE:
		report("unread-byte",
		       "Line %zu: byte 0x%02zx was not read; the dump has XX for it.", flaw->line,
		       flaw->found);
		break;
	case EF_UNCLEAR:
		report("unclear-row",
		       "Line %zu: this is not laid out like the rest of the %s from line %zu, and "
		       "the "
		       "block's checksum does not confirm that it was read right.",
		       flaw->line, form, first_line);
		break;
	case EF_UNKNOWN_BYTE_ORDER:
		report("unknown-byte-order",
		       "Line %zu: the dump is in words, and with no EDID header their byte order "
		       "is "
		       "unknown.",
		       flaw->line);
		break;
	case EF_CONDITIONAL:
		report("conditional-bytes",
		       "Line %zu: the bytes depend on a preprocessor condition.", flaw->line);
		break;
	case EF_BAD_RECORD:
		report("bad-record",
		       "Line %zu: the record does not match its length or its checksum.",
		       flaw->line);
		break;
	case EF_RECORD_COUNT:
		report("lost-record", "Line %zu: the file counts %zu records, but has %zu.",
		       flaw->line, flaw->expected, flaw->found);
		break;
	}
	ef_advise(findings, "%s", advice_for(flaw->kind));
}
