/* SPDX-License-Identifier: MIT */
/*
 * Programs the EDID in a file onto a chip, with every guard and a backup.
 *
 *   cc program-edid.c $(pkg-config --cflags --libs edidflash) -o program-edid
 *   edidflash convert panel:B156XW04-V6 --format hex -o edid.hex
 *   ./program-edid mock:chip.bin edid.hex
 */
#include <signal.h>
#include <stdio.h>

#include <edidflash/edidflash.h>

static enum edidflash_status load(const char *path, struct edidflash_image **image,
				  struct edidflash_findings *findings)
{
	struct edidflash_source *source;
	enum edidflash_status status = edidflash_source_load(path, &source, findings);

	if (status == EDIDFLASH_OK)
		status = edidflash_source_take(source, 0, NULL, NULL, image, findings);
	edidflash_source_free(source);

	/* A write takes any bytes, so refusing a damaged EDID is up to the caller. */
	if (status == EDIDFLASH_OK)
		status = edidflash_image_edit(*image, NULL, 0, EDIDFLASH_STRICT, findings);
	return status;
}

/* The library leaves signals alone, and a write that is cut off leaves no usable EDID. */
static enum edidflash_status commit(struct edidflash_write *write,
				    struct edidflash_findings *findings)
{
	signal(SIGHUP, SIG_IGN);
	signal(SIGINT, SIG_IGN);
	signal(SIGQUIT, SIG_IGN);
	signal(SIGTERM, SIG_IGN);
	return edidflash_write_commit(write, NULL, findings);
}

static enum edidflash_status program(const char *bus, const struct edidflash_image *image,
				     struct edidflash_findings *findings)
{
	struct edidflash_eeprom *eeprom;
	struct edidflash_write *write = NULL;
	enum edidflash_status status = edidflash_eeprom_new(bus, &eeprom, findings);

	if (status == EDIDFLASH_OK)
		status = edidflash_write_prepare(eeprom, image, &write, findings);
	if (status == EDIDFLASH_OK)
		status = commit(write, findings);
	if (status == EDIDFLASH_OK)
		printf("Verified after %zu write cycles.\n",
		       edidflash_write_get_report(write)->write_cycles);
	edidflash_write_free(write);
	edidflash_eeprom_free(eeprom);
	return status;
}

int main(int argc, char **argv)
{
	const struct edidflash_finding *finding;
	struct edidflash_findings *findings;
	struct edidflash_image *image = NULL;
	enum edidflash_status status;

	if (argc != 3) {
		fprintf(stderr, "usage: program-edid BUS FILE (libedidflash %s)\n",
			edidflash_version());
		return EDIDFLASH_BAD_ARGUMENT;
	}
	findings = edidflash_findings_new();
	if (!findings)
		return EDIDFLASH_HOST_ERROR;

	status = load(argv[2], &image, findings);
	if (status == EDIDFLASH_OK)
		status = program(argv[1], image, findings);
	for (size_t i = 0; (finding = edidflash_findings_get(findings, i)); i++)
		fprintf(stderr, "%s: %s %s\n", finding->code, finding->message, finding->advice);

	edidflash_image_free(image);
	edidflash_findings_free(findings);
	return (int)status;
}
