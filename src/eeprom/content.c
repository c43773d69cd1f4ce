/* SPDX-License-Identifier: MIT */
#include "eeprom/content.h"

#include <string.h>

#include "base/macros.h"
#include "edid/block.h"

static bool is_letter_code(unsigned int code)
{
	return code >= 1 && code <= 26;
}

/* For an EDID that has lost its header: a maker's three letters, a year and version 1.x. */
static bool has_edid_fields(const uint8_t *block)
{
	enum {
		LAST_REVISION = 4,
		LAST_LIKELY_YEAR = 2060 - 1990
	};
	unsigned int maker =
		(unsigned int)(block[EF_MANUFACTURER] << 8 | block[EF_MANUFACTURER + 1]);

	return is_letter_code(maker >> 10) && is_letter_code(maker >> 5 & 0x1f) &&
	       is_letter_code(maker & 0x1f) && block[EF_YEAR] <= LAST_LIKELY_YEAR &&
	       block[EF_VERSION] == 1 && block[EF_REVISION] <= LAST_REVISION;
}

static bool has_barred_header(const uint8_t *block)
{
	for (size_t i = 0; i < EF_HEADER_SIZE; i++)
		if (block[i] != 0x00 && block[i] != 0xff && block[i] != EF_BAR_MARK)
			return false;
	return memchr(block, EF_BAR_MARK, EF_HEADER_SIZE) != NULL;
}

static bool looks_like_edid(const uint8_t *block)
{
	/* Erased cells alone make six header bytes right, so one of the two zeros must be there. */
	bool has_header = ef_header_score(block) >= EF_MENDABLE_HEADER_SCORE &&
			  (block[0] == 0 || block[EF_HEADER_SIZE - 1] == 0);

	return has_header || has_barred_header(block) || has_edid_fields(block) ||
	       (block[EF_VERSION] == 1 && ef_linux_accepts(block));
}

static bool ddr3_crc_is_right(const uint8_t *block)
{
	size_t covered = block[0] & 0x80 ? 117 : 126;
	unsigned int crc = 0;

	for (size_t i = 0; i < covered; i++) {
		crc ^= (unsigned int)block[i] << 8;
		for (int bit = 0; bit < 8; bit++)
			crc = (crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
	}
	return crc == (unsigned int)(block[126] | block[127] << 8);
}

static bool is_bcd(uint8_t byte)
{
	return (byte & 0xf) <= 9 && byte >> 4 <= 9;
}

/* With page 1 selected, DDR4 shows a JEDEC maker code of odd parity, a date and a part number. */
static bool is_second_ddr4_page(const uint8_t *block)
{
	enum {
		MAKER = 0x40,
		DATE = 0x43,
		PART = 0x49,
		PART_SIZE = 20
	};

	for (size_t i = PART; i < PART + PART_SIZE; i++)
		if (block[i] < ' ' || block[i] > '~')
			return false;
	return ef_is_blank(block, MAKER) && __builtin_parity(block[MAKER]) && is_bcd(block[DATE]) &&
	       is_bcd(block[DATE + 1]);
}

/*
 * Byte 2 names the generation. Where a checksum could confirm it, a module whose SPD is damaged
 * is a module still: so the usual size bytes, or sitting on the chipset's bus, confirm it too.
 */
const char *ef_memory_type(const uint8_t *block, enum edidflash_bus_kind bus)
{
	bool on_chipset = bus == EDIDFLASH_BUS_SYSTEM;
	bool early = on_chipset || block[63] == ef_sum(block, 63) ||
		     (block[0] == 0x80 && block[1] == 0x08);
	bool ddr3 = on_chipset || ddr3_crc_is_right(block) ||
		    ((block[0] & 0x70) == 0x10 && block[1] >> 4 <= 1);

	/* A DDR5 hub shows its registers here, not its storage. */
	if ((block[0] == 0x51 && block[1] == 0x18) || block[2] == 0x12)
		return "DDR5";
	if (block[2] == 0x0c || (block[2] >= 0x0e && block[2] <= 0x11) ||
	    is_second_ddr4_page(block))
		return "DDR4 or LPDDR";
	if (block[2] == 0x0b && ddr3)
		return "DDR3";
	if (block[2] >= 0x08 && block[2] <= 0x0a && early)
		return "DDR2";
	if (block[2] == 0x07 && early)
		return "DDR";
	return block[2] == 0x04 && early ? "SDR" : NULL;
}

bool ef_is_nvidia_pattern(const uint8_t *block)
{
	static const uint8_t pattern[] = { 0x00, 0xff, 0xff, 0xff };

	return !memcmp(block, pattern, sizeof(pattern)) &&
	       !memcmp(block, block + sizeof(pattern), EF_BLOCK - sizeof(pattern));
}

enum ef_content ef_classify(const uint8_t *block, enum edidflash_bus_kind bus)
{
	/* No memory module sits behind a display connector, whatever garbage is found there. */
	bool memory = bus != EDIDFLASH_BUS_CONNECTOR && ef_memory_type(block, bus);

	if (ef_is_blank(block, EF_BLOCK))
		return EF_CONTENT_BLANK;
	/* A damaged header can spell a module's signature, but no module has an EDID's fields. */
	if (memory && ef_header_score(block) < EF_MENDABLE_HEADER_SCORE &&
	    !(has_edid_fields(block) &&
	      (bus != EDIDFLASH_BUS_SYSTEM || ef_sums_with_mended_header(block))))
		return EF_CONTENT_MEMORY;
	return looks_like_edid(block) && !ef_is_nvidia_pattern(block) ? EF_CONTENT_EDID
								      : EF_CONTENT_FOREIGN;
}
