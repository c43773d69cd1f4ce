/* SPDX-License-Identifier: MIT */
#include "fixture.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

const char *const built_in_names[5] = {
	"B116XAN03.0", "B154EW09-V1", "B156XW04-V6", "B156XW04-V8", "B173HAN01.0",
};

int set_up(void **state)
{
	struct fixture *f = calloc(1, sizeof(*f));

	if (!f)
		return -1;
	*state = f;
	f->scratch = make_scratch();
	setenv("XDG_CONFIG_HOME", f->scratch, true);
	forget_findings(f);
	return (int)edidflash_panels_load(&f->panels, NULL);
}

int tear_down(void **state)
{
	struct fixture *f = *state;

	edidflash_panels_free(f->panels);
	edidflash_findings_free(f->findings);
	remove_scratch(f->scratch);
	free(f);
	return 0;
}

void forget_findings(struct fixture *f)
{
	edidflash_findings_free(f->findings);
	f->findings = edidflash_findings_new();
	assert_non_null(f->findings);
}

const struct edidflash_panel *panel_named(const struct fixture *f, const char *name)
{
	const struct edidflash_panel *panel;

	assert_int_equal(edidflash_panels_find(f->panels, name, &panel, NULL), EDIDFLASH_OK);
	return panel;
}

struct edidflash_image *image_of(const uint8_t *data, size_t size)
{
	struct edidflash_image *image = edidflash_image_new(data, size);

	assert_non_null(image);
	return image;
}

struct path path_in(const struct fixture *f, const char *name)
{
	struct path path;

	snprintf(path.text, sizeof(path.text), "%s/%s", f->scratch, name);
	return path;
}

void put_directory(const struct fixture *f, const char *name)
{
	assert_int_equal(mkdir(path_in(f, name).text, 0700), 0);
}

void put_file(const struct fixture *f, const char *name, const void *data, size_t size)
{
	FILE *file = fopen(path_in(f, name).text, "wbe");

	assert_non_null(file);
	assert_int_equal(fwrite(data, 1, size, file), size);
	assert_int_equal(fclose(file), 0);
}

void put_text(const struct fixture *f, const char *name, const char *text)
{
	put_file(f, name, text, strlen(text));
}
