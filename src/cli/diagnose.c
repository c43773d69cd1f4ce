/* SPDX-License-Identifier: MIT */
#include <limits.h>
#include <sys/utsname.h>
#include <time.h>

#include "cli/chip.h"
#include "cli/identity.h"
#include "cli/layout.h"
#include "tool/json.h"

/* What those who get the file from the field would have to ask back for. */
static json_t *host_json(void)
{
	char now[sizeof("2026-01-31T12:00:00Z")] = "";
	time_t seconds = time(NULL);
	struct utsname host = { 0 };
	struct tm utc;

	if (gmtime_r(&seconds, &utc))
		strftime(now, sizeof(now), "%FT%TZ", &utc);
	uname(&host);
	return json_pack("{s:s, s:o, s:o, s:s}", "version", edidflash_version(), "kernel",
			 tool_json_string(host.release), "machine", tool_json_string(host.machine),
			 "time", now);
}

/* Stale or not, it may be the last good copy. */
static json_t *kernel_copy_json(const struct edidflash_bus *bus)
{
	uint8_t data[EDIDFLASH_MAX_SIZE];
	struct edidflash_image *copy;
	char path[PATH_MAX];
	FILE *file;
	json_t *hex;

	if (!bus->connector)
		return json_null();
	snprintf(path, sizeof(path), "/sys/class/drm/%s/edid", bus->connector);
	file = fopen(path, "rbe");
	if (!file)
		return json_null();
	copy = edidflash_image_new(data, fread(data, 1, sizeof(data), file));
	fclose(file);
	hex = tool_json_image(copy);
	edidflash_image_free(copy);
	return hex;
}

static void print_details(const struct edidflash_eeprom *eeprom, const json_t *identity)
{
	const struct edidflash_bus *bus = edidflash_eeprom_bus(eeprom);
	const char *protocol = edidflash_eeprom_protocol(eeprom);

	print_heading(stdout, bus->device);
	print_entry(stdout, "adapter", "%s", bus->adapter);
	print_entry(stdout, "protocol", "%s", protocol ? protocol : "");
	print_entry(stdout, "connector", "%s", bus->connector ? bus->connector : "");
	print_entry(stdout, "link", "%s", bus->link ? bus->link : "");
	print_entry(stdout, "reads as", "%s", json_text(identity, "description"));
}

static enum edidflash_status diagnose(struct cli *cli, struct edidflash_eeprom *eeprom)
{
	struct report *report = &cli->report;
	struct edidflash_image *image;
	enum edidflash_status status = edidflash_eeprom_diagnose(eeprom, &image, report->findings);
	json_t *identity = image ? identify(cli, image) : json_null();

	progress_clear(&report->progress);
	if (!report->json)
		print_details(eeprom, identity);
	/* The read may have told which connector a graphics card's bus serves. */
	report_merge(report, bus_json(edidflash_eeprom_bus(eeprom)));
	report_set(report, "protocol", tool_json_string(edidflash_eeprom_protocol(eeprom)));
	report_set(report, "display", identity);
	report_set(report, "hex", tool_json_image(image));
	report_set(report, "kernel_hex", kernel_copy_json(edidflash_eeprom_bus(eeprom)));
	if (status == EDIDFLASH_OK)
		report_conclude(report, "sound",
				"No fault found: the EDID is sound and reads reliably.");
	edidflash_image_free(image);
	return status;
}

static enum edidflash_status run_diagnose(struct cli *cli)
{
	struct edidflash_eeprom *eeprom;
	enum edidflash_status status;

	report_findings_as_data(&cli->report);
	report_set(&cli->report, "host", host_json());
	status = open_target(cli, &eeprom);
	if (status == EDIDFLASH_OK)
		status = diagnose(cli, eeprom);
	edidflash_eeprom_free(eeprom);
	return status;
}

const struct command diagnose_command = {
	.name = "diagnose",
	.operands = "BUS",
	.least_operands = 1,
	.most_operands = 1,
	.options = BUS_OPTIONS,
	.summary = "say what is wrong with a display, and what to do",
	.description =
		"Examines the bus, the chip, its EDID and the kernel's copy, and never writes.\n"
		"Each finding has a stable code. The JSON also carries the raw bytes and the\n"
		"adapter's details, so that one file can be sent home from the field.\n",
	.examples = "edidflash diagnose eDP-1\n"
		    "edidflash diagnose 7 --json > report.json\n",
	.json_defaults = "{\"bus\": null, \"device\": null, \"adapter\": null, \"kind\": null,"
			 " \"connector\": null, \"link\": null, \"protocol\": null,"
			 " \"display\": null, \"hex\": null, \"kernel_hex\": null}",
	.run = run_diagnose,
};
