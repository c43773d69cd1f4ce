/* SPDX-License-Identifier: MIT */
/* Each way of printing rows of bytes, under each thing that can happen to the file. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "format/reading.h"

enum {
	SEEDS = 12,
};

#define RULER "00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n"
#define ARRAY .byte = "0x%02x", .between = ", ", .after = ","

static const struct layout layouts[] = {
	{ .name = "plain hex" },
	{ .name = "one line", .width = 512 },
	{ .name = "one word", .between = "", .width = 512 },
	{ .name = "xxd -p", .between = "", .width = 30 },
	{ .name = "colons", .between = ":" },
	{ .name = "dashes", .between = "-", .width = 512 },
	{ .name = "dots", .between = "." },
	{ .name = "tabs", .between = "\t" },
	{ .name = "four a row", .width = 4 },
	{ .name = "xxd", .before = "@08x: ", .byte = "%04x", .group = 2, .text_column = "  " },
	{ .name = "xxd -e",
	  .before = "@08x: ",
	  .byte = "%08x",
	  .group = 4,
	  .little_endian = true,
	  .text_column = "  " },
	{ .name = "xxd -b", .before = "@08x: ", .byte = "%B", .width = 6, .text_column = "  " },
	{ .name = "hexdump -C",
	  .before = "@08x  ",
	  .text_column = "  |",
	  .after = "|",
	  .foot = "@08x\n" },
	{ .name = "hexdump", .before = "@07x ", .byte = "%04x", .group = 2, .little_endian = true },
	{ .name = "od", .before = "@07o ", .byte = "%06o", .group = 2, .little_endian = true },
	{ .name = "od -b", .before = "@07o ", .byte = "%03o", .foot = "@07o\n" },
	{ .name = "od -tu1", .before = "@07d ", .byte = "%3d" },
	{ .name = "od -tx1z", .before = "@06x ", .text_column = "  >", .after = "<" },
	{ .name = "od -tx8",
	  .before = "@07o ",
	  .byte = "%016x",
	  .group = 8,
	  .little_endian = true },
	{ .name = "i2cdump",
	  .head = "     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef\n",
	  .before = "@02x: ",
	  .text_column = "    " },
	{ .name = "spaces collapsed by a forum", .before = "@02x: ", .text_column = " " },
	{ .name = "text column without offsets", .before = "<3>", .text_column = "  " },
	{ .name = "offsets like bytes", .head = RULER, .before = "@02X " },
	{ .name = "decimal offsets", .before = "@4d: ", .between = "  ", .width = 10 },
	{ .name = "offsets without a space", .before = "@04x:" },
	{ .name = "kernel addresses", .before = "ffff8800dead@04x: " },
	{ .name = "line numbers", .before = "  1@n\t" },
	{ .name = "ddcutil",
	  .head = "      +0          +4          +8          +c            0   4   8   c\n",
	  .before = "  +@04x   ",
	  .text_column = "   " },
	{ .name = "SwitchResX", .head = "     " RULER "-----\n", .before = "@n  | " },
	{ .name = "Bus Pirate",
	  .before = "READ: ",
	  .byte = "0x%02X",
	  .between = " ACK ",
	  .width = 512 },
	{ .name = "Verilog strings", .before = "128'h", .between = "_", .after = "," },
	{ .name = "HxD", .head = "Offset(h) " RULER, .before = "@08X  ", .text_column = "  " },
	{ .name = "Phoenix",
	  .head = "EDID BYTES:\n0x   " RULER "    -----------\n",
	  .before = "@02X | " },
	{ .name = "U-Boot", .before = "@04x: ", .text_column = "    ", .foot = "=> " },
	{ .name = "i2ctransfer",
	  .head = "# i2ctransfer -y 7 r256\n",
	  .byte = "0x%02x",
	  .width = 512 },
	{ .name = "xrandr",
	  .head = "\tEDID: \n",
	  .before = "\t\t",
	  .between = "",
	  .foot = "\tBroadcast RGB: Automatic\n" },
	{ .name = "Xorg", .before = "[@t] (II) modeset(0): \t", .between = "" },
	{ .name = "NVIDIA", .before = "[@t] (--) NVIDIA(GPU-0):   " },
	{ .name = "old kernel", .before = "Dec 16 03:59:26 bench kernel: [@t]  \t" },
	{ .name = "new kernel", .before = "[@t] \t[0@b] GOOD " },
	{ .name = "amdgpu",
	  .before = "[@t] [drm] [HDMIA][ConnIdx:3] TV: [Block @b] ",
	  .after = " ^",
	  .width = 128 },
	{ .name = "bare time", .before = "12:00:41 " },
	{ .name = "container id", .before = "4f1c09aa73be5d20 | 2026-03-01T10:11:12Z edid: " },
	{ .name = "quoted mail", .before = "> > " },
	{ .name = "patch", .head = "+\tedid = [\n", .before = "+\t\t", .foot = "+\t];\n" },
	{ .name = "shell comment", .before = "#   " },
	{ .name = "C comment", .head = "/*\n", .before = " * ", .foot = " */\n" },
	{ .name = "Markdown table",
	  .head = "| |0|1|2|3|4|5|6|7|8|9|A|B|C|D|E|F|\n|-|-|\n",
	  .before = "| @02X | ",
	  .between = " | ",
	  .after = " |" },
	{ .name = "HTML table",
	  .head = "<table>\n",
	  .before = "<tr><td class=\"x\">",
	  .between = "</td><td>",
	  .after = "</td></tr>" },
	{ .name = "HTML entities", .before = "&gt;&nbsp;", .between = "&nbsp;", .after = "<br />" },
	{ .name = "XML blocks",
	  .head = "<DATA>\n",
	  .before = "<BLOCK@b>",
	  .between = "",
	  .after = "</BLOCK@b>",
	  .width = 128 },
	{ .name = "CSV", .head = "sep=;\n", .byte = "%X", .between = ";", .after = ";" },
	{ .name = "quoted CSV", .byte = "\"%X\"", .between = "," },
	{ .name = "CSV with labels",
	  .head = ",0,1,2,3,4,5,6,7,8,9,A,B,C,D,E,F\n",
	  .before = "@X,",
	  .byte = "%X",
	  .between = "," },
	{ .name = "data frame", .byte = "%d.0", .between = "," },
	{ .name = "MonInfo",
	  .head = "Raw data\n",
	  .before = "  ",
	  .byte = "%02X",
	  .between = ",",
	  .after = ",",
	  .width = 32 },
	{ .name = "ioreg",
	  .before = "  | |   \"IODisplayEDID\" = <",
	  .between = "",
	  .after = ">",
	  .width = 512 },
	{ .name = "NSData", .before = "<", .byte = "%08x", .group = 4, .after = ">", .width = 512 },
	{ .name = "JSON string",
	  .head = "{\n  \"exit\": 0,\n",
	  .before = "  \"hex\": \"",
	  .between = "",
	  .after = "\",",
	  .foot = "  \"size\": 128\n}\n",
	  .width = 512 },
	{ .name = "JSON numbers",
	  .head = "{\"edid\": [\n",
	  .before = "  ",
	  .byte = "%d",
	  .after = ",",
	  .foot = "]}\n",
	  .width = 1 },
	{ .name = "C array",
	  .head = "static const u8 edid[0x100] = {\n",
	  .before = "\t",
	  ARRAY,
	  .foot = "};\n",
	  .width = 12 },
	{ .name = "C with offsets", .before = "/* 0x@02x */ ", ARRAY, .width = 8 },
	{ .name = "C with notes",
	  .byte = "0x%02XU",
	  .between = ",",
	  .after = ", // 0x@02x, 12 34" },
	{ .name = "C with short numbers", .byte = "0x%x", .between = ", ", .after = "," },
	{ .name = "C rows in braces",
	  .before = "{ ",
	  .byte = "0x%02x",
	  .between = ", ",
	  .after = " }," },
	{ .name = "C in a blog", .byte = "0\xc3\x97%02X", .between = ", ", .after = "," },
	{ .name = "C words",
	  .byte = "0x%08x",
	  .between = ", ",
	  .after = ",",
	  .group = 4,
	  .little_endian = true },
	{ .name = "C string",
	  .head = "char edid[] =\n",
	  .before = "\t\"",
	  .byte = "\\x%02x",
	  .between = "",
	  .after = "\"",
	  .foot = ";\n" },
	{ .name = "C assignments",
	  .before = "edid[@d] = ",
	  .byte = "0x%02x",
	  .after = ";",
	  .width = 1 },
	{ .name = "Java casts", .byte = "(byte) 0x%02X", .between = ", ", .after = "," },
	{ .name = "Java signed",
	  .before = "[",
	  .byte = "%S",
	  .between = ", ",
	  .after = "]",
	  .width = 512 },
	{ .name = "Python list",
	  .before = "edid = [",
	  .byte = "%d",
	  .between = ", ",
	  .after = "]",
	  .width = 512 },
	{ .name = "Python hex",
	  .head = "bytes.fromhex(\n",
	  .before = "    \"",
	  .between = "",
	  .after = "\"",
	  .foot = ")\n" },
	{ .name = "assembler",
	  .before = "\tdb ",
	  .byte = "0%02Xh",
	  .between = ",",
	  .after = " ; row @n" },
	{ .name = "Pascal", .byte = "$%02X", .between = ",", .after = "," },
	{ .name = "Basic", .byte = "&H%X", .between = ", ", .after = ", _" },
	{ .name = "PowerShell",
	  .head = "PS> (Get-ItemProperty .).EDID\n",
	  .byte = "%d",
	  .width = 1 },
	{ .name = "i2cset", .before = "i2cset -y 1 0x50 0x@02x ", .byte = "0x%02x", .width = 1 },
	{ .name = "Verilog case",
	  .before = "8'd@d: q <= ",
	  .byte = "8'h%02X",
	  .after = ";",
	  .width = 1 },
	{ .name = "Verilog list", .byte = "8'h%02x", .between = ", ", .after = "," },
	{ .name = "VHDL", .byte = "x\"%02X\"", .between = ",", .after = ", -- row @n", .width = 8 },
	{ .name = "mem", .head = "// 256 words\n", .width = 1 },
	{ .name = "binary mem", .byte = "%B", .width = 1 },
	{ .name = "coe",
	  .head = "memory_initialization_radix=16;\nmemory_initialization_vector=\n",
	  .after = ",",
	  .width = 1 },
	{ .name = "mif",
	  .head = "WIDTH=8;\nDEPTH=256;\nCONTENT BEGIN\n",
	  .before = "\t@X : ",
	  .after = ";",
	  .foot = "END;\n",
	  .width = 1 },
	{ .name = "INF",
	  .before = "HKR,EDID_OVERRIDE,\"@b\",0x01,",
	  .byte = "0x%02X",
	  .between = ",",
	  .width = 128 },
	{ .name = "INF without marks",
	  .before = "HKR, EDID_OVERRIDE, \"@b\", 01, ",
	  .between = ",",
	  .width = 128 },
	{ .name = "registry override",
	  .head = "[HKEY_LOCAL_MACHINE\\x\\EDID_OVERRIDE]\n",
	  .before = "\"@b\"=hex:",
	  .between = ",",
	  .width = 128 },
	{ .name = "Xorg in syslog",
	  .before = "Dec 16 03:59:26 bench gdm[812]: (II) intel(0): #011",
	  .between = "" },
	{ .name = "kernel in syslog", .before = "Dec 16 03:59:26 bench kernel: [@t]  #011" },
	{ .name = "page writes",
	  .before = "[0xa0 0x@02x ",
	  .byte = "0x%02x",
	  .after = "]",
	  .width = 8 },
};

static struct file print(const struct edid *edid, const struct layout *layout)
{
	struct file file = { 0 };

	add_rows(&file, edid->data, edid->size, layout);
	return file;
}

/* Real EDIDs have runs of zeros, and text that can pass for hex digits. */
static struct edid awkward_edid(uint64_t seed)
{
	struct edid edid = sample_edid(1 + (size_t)seed % 3, seed);

	if (seed % 2) {
		memcpy(edid.data + 0x50, "12 34 AB cd 0 56AB12CD34EF560011", 0x20);
		memset(edid.data + 0x20, 0, 0x20);
		fix_checksums(edid.data, edid.size);
	}
	return edid;
}

static void check_reading(const struct layout *layout, struct edid edid)
{
	struct file file = print(&edid, layout);

	assert_reads(&file, edid.data, edid.size);
}

static void check_amid_prose(const struct layout *layout, struct edid edid)
{
	struct file file = { 0 };

	add(&file, "Job 17, 3 Dec 2026\n\nBe careful: 10 of 12 had a bad face.\n");
	add_rows(&file, edid.data, edid.size, layout);
	add(&file, "\nSHA-1 da39a3ee5e6b4b0d3255bfef95601890afd80709\nde ad be ef\n");
	assert_reads(&file, edid.data, edid.size);
}

static void check_retyped(const struct layout *layout, struct edid edid, const char *line_end,
			  int (*change_case)(int))
{
	struct file original = print(&edid, layout), file = { 0 };

	for (size_t i = 0; i < original.size; i++)
		if (original.data[i] == '\n')
			add(&file, "%s", line_end);
		else
			add(&file, "%c", change_case(original.data[i]));
	discard(&original);
	assert_reads(&file, edid.data, edid.size);
}

/* Whatever is taken from the damaged file must be refused even if its checksums are computed. */
static void check_lost_line(const struct layout *layout, struct edid edid, uint64_t seed)
{
	struct file file = print(&edid, layout);
	struct edidflash_image *image;
	uint32_t lines = 0;

	for (size_t i = 0; i < file.size; i++)
		lines += file.data[i] == '\n';
	remove_line(&file, 1 + random_below(&seed, MAX(lines, 1)));
	image = take(&file, 0, NULL);
	/* Without offsets, one byte short looks like a checksum that was left out. */
	if (image &&
	    edidflash_image_edit(image, NULL, 0,
				 layout->width == 1 ? EDIDFLASH_STRICT : EDIDFLASH_FIX_CHECKSUMS,
				 NULL) == EDIDFLASH_OK) {
		assert_int_equal(edidflash_image_size(image), edid.size);
		assert_memory_equal(edidflash_image_data(image), edid.data, edid.size);
	}
	edidflash_image_free(image);
	discard(&file);
}

static void layout_is_read_exactly(void **state)
{
	const struct layout *layout = *state;

	for (uint64_t seed = 0; seed < SEEDS; seed++) {
		struct edid edid = awkward_edid(seed);

		check_reading(layout, edid);
		check_amid_prose(layout, edid);
		check_retyped(layout, edid, "\r", toupper);
		check_retyped(layout, edid, " \r\n\r\n", tolower);
		check_lost_line(layout, edid, seed);
		/* The checksum is for the caller to judge, so it cannot be what finds the bytes. */
		edid.data[BLOCK - 1] ^= 0x40;
		edid.data[edid.size - 1] ^= 0x02;
		check_reading(layout, edid);
	}
}

int main(void)
{
	struct CMUnitTest tests[ARRAY_SIZE(layouts)];

	for (size_t i = 0; i < ARRAY_SIZE(layouts); i++)
		tests[i] = (struct CMUnitTest){ .name = layouts[i].name,
						.test_func = layout_is_read_exactly,
						.initial_state = (void *)&layouts[i] };
	return cmocka_run_group_tests(tests, NULL, NULL);
}
