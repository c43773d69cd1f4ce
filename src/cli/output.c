/* SPDX-License-Identifier: MIT */
#include "cli/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tool/json.h"

static bool is_raw(const char *format)
{
	return format && !strcmp(format, "raw");
}

static bool is_terminal(const char *path)
{
	struct stat st;
	bool terminal;
	int fd;

	/* Closing a FIFO would end its reader's input. */
	if (stat(path, &st) < 0 || !S_ISCHR(st.st_mode))
		return false;
	fd = open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	if (fd < 0)
		return false;
	terminal = isatty(fd);
	close(fd);
	return terminal;
}

enum edidflash_status check_output(struct cli *cli)
{
	const char *format = cli->options.format, *path = cli->options.output;

	if (path && (!format || is_raw(format)) && is_terminal(path))
		return report_usage(&cli->report,
				    "Raw bytes would garble the terminal %s. Add --format hex.",
				    path);
	if (!path && is_raw(format) && !cli->report.json && isatty(STDOUT_FILENO))
		return report_usage(&cli->report,
				    "Raw bytes would garble the terminal. Use -o FILE or a pipe.");
	return EDIDFLASH_OK;
}

static void note_misleading_name(struct cli *cli)
{
	const char *dot = strrchr(cli->options.output, '.'), *name;

	for (size_t i = 0; dot && (name = edidflash_format_name(i)); i++)
		if (!is_raw(name) && !strcasecmp(dot + 1, name))
			report_add(&cli->report, EDIDFLASH_NOTE, "raw-output", "",
				   "The file holds raw bytes, whatever its name. For text, add "
				   "--format %s.",
				   name);
}

static enum edidflash_status save(struct cli *cli, const struct edidflash_image *image)
{
	const struct options *options = &cli->options;
	const char *format = options->format ? options->format : "raw";
	enum edidflash_status status =
		edidflash_image_save(image, format, options->output, cli->report.findings);

	if (status != EDIDFLASH_OK)
		return status;
	if (!options->format)
		note_misleading_name(cli);
	report_set(&cli->report, "output", tool_json_string(options->output));
	report_conclude(&cli->report, "ok", "Saved %zu bytes to %s (%s).",
			edidflash_image_size(image), options->output, format);
	return EDIDFLASH_OK;
}

static enum edidflash_status print(struct cli *cli, const struct edidflash_image *image,
				   const char *format)
{
	enum edidflash_status status;
	size_t size;
	char *data;

	status = edidflash_image_render(image, format, &data, &size, cli->report.findings);
	if (status != EDIDFLASH_OK)
		return status;
	report_flush(&cli->report);
	if (cli->report.json)
		report_set(&cli->report, "text", json_stringn(data, size));
	else if (fwrite(data, 1, size, stdout) < size)
		cli->report.stdout_errno = errno;
	free(data);
	return EDIDFLASH_OK;
}

enum edidflash_status emit_image(struct cli *cli, const struct edidflash_image *image)
{
	const char *format = cli->options.format;
	size_t size = edidflash_image_size(image);

	report_set(&cli->report, "size", json_integer((json_int_t)size));
	report_set(&cli->report, "hex", tool_json_image(image));
	if (cli->options.output)
		return save(cli, image);
	if (!cli->report.json)
		return print(cli, image, format ? format : isatty(STDOUT_FILENO) ? "hex" : "raw");
	report_conclude(&cli->report, "ok", "Delivered %zu bytes.", size);
	return format && !is_raw(format) ? print(cli, image, format) : EDIDFLASH_OK;
}
