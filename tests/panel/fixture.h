/* SPDX-License-Identifier: MIT */
/* The panels, a list of findings, and a scratch directory that is also $XDG_CONFIG_HOME. */
#ifndef TESTS_PANEL_FIXTURE_H
#define TESTS_PANEL_FIXTURE_H

#include "support/support.h"

#include <limits.h>

#include "edid/image.h"

struct fixture {
	char *scratch;
	struct edidflash_findings *findings;
	struct edidflash_panels *panels;
};

struct path {
	char text[PATH_MAX];
};

extern const char *const built_in_names[5];

int set_up(void **state);
int tear_down(void **state);
#define fixture_test(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

void forget_findings(struct fixture *f);
const struct edidflash_panel *panel_named(const struct fixture *f, const char *name);
struct edidflash_image *image_of(const uint8_t *data, size_t size);

/* Each @name is below the scratch directory. */
struct path path_in(const struct fixture *f, const char *name);
void put_directory(const struct fixture *f, const char *name);
void put_file(const struct fixture *f, const char *name, const void *data, size_t size);
void put_text(const struct fixture *f, const char *name, const char *text);

#endif
