/* SPDX-License-Identifier: MIT */
#include "eeprom/torn.h"

#include <string.h>

#include "base/macros.h"
#include "edid/block.h"
#include "edid/image.h"
#include "eeprom/content.h"
#include "eeprom/plan.h"

enum {
	/* How far a page's roll-over is taken to carry bytes. */
	ROLL_OVER_REACH = 16,
	/* Finding the page size can garble two pages, and a witness touches a third. */
	MOST_GARBLED_PAGES = 3,
};

struct scene {
	const struct edidflash_image *before, *after;
	const uint8_t *found;
	size_t size, gate;
};

static uint8_t old_byte(const struct scene *scene, size_t offset)
{
	return scene->before->data[offset];
}

static uint8_t new_byte(const struct scene *scene, size_t offset)
{
	return (offset < scene->after->size ? scene->after : scene->before)->data[offset];
}

static bool was_due(const struct scene *scene, size_t offset)
{
	return offset < scene->size && old_byte(scene, offset) != new_byte(scene, offset);
}

static bool is_gate(const struct scene *scene, size_t offset)
{
	return offset >= scene->gate && offset - scene->gate <= 1;
}

static bool may_be_aid(const struct scene *scene, size_t offset)
{
	return is_gate(scene, offset) ||
	       (offset < EF_HEADER_SIZE && scene->found[offset] == EF_BAR_MARK);
}

/* A small chip shows whatever happened to block 0 in the other blocks too. */
static bool is_echo(const struct scene *scene, size_t offset)
{
	return offset >= EF_BLOCK &&
	       old_byte(scene, offset) == old_byte(scene, offset % EF_BLOCK) &&
	       scene->found[offset] == scene->found[offset % EF_BLOCK];
}

/* A roll-over brings a byte from further up in a step, and a step ends on a byte that was due. */
static bool may_have_rolled_over(const struct scene *scene, size_t offset)
{
	size_t end = MIN(scene->size, (offset / ROLL_OVER_REACH + 1) * ROLL_OVER_REACH);
	uint8_t value = scene->found[offset];

	while (end > offset && !was_due(scene, end - 1))
		end--;
	for (size_t source = offset + 1; source < end; source++)
		if (value == new_byte(scene, source) || value == old_byte(scene, source) ||
		    (is_gate(scene, source) && value == scene->found[source]))
			return true;
	return false;
}

static bool may_be_witness(const struct scene *scene, size_t offset)
{
	uint8_t value = scene->found[offset];

	return (was_due(scene, offset + 1) || (offset > 0 && was_due(scene, offset - 1))) &&
	       MIN(value ^ old_byte(scene, offset), value ^ new_byte(scene, offset)) <=
		       EF_WITNESS_BITS;
}

static enum ef_fit fit_as_torn(const struct scene *scene)
{
	size_t garbled = 0, last_garbled = EF_NOWHERE;
	enum ef_fit fit = EF_FIT_MIX;

	for (size_t i = 0; i < scene->size; i++) {
		if (scene->found[i] == old_byte(scene, i) ||
		    scene->found[i] == new_byte(scene, i) || is_echo(scene, i))
			continue;
		if (may_be_aid(scene, i)) {
			fit = MAX(fit, EF_FIT_AIDED);
			continue;
		}
		if (!may_have_rolled_over(scene, i) && !may_be_witness(scene, i))
			return EF_FIT_NONE;
		fit = EF_FIT_GARBLED;
		garbled += i / ROLL_OVER_REACH != last_garbled;
		last_garbled = i / ROLL_OVER_REACH;
	}
	return garbled <= MOST_GARBLED_PAGES ? fit : EF_FIT_NONE;
}

bool ef_images_start_alike(const struct edidflash_image *a, const struct edidflash_image *b)
{
	return !memcmp(a->data, b->data, MIN(a->size, b->size));
}

enum ef_fit ef_fit(const struct edidflash_image *before, const struct edidflash_image *after,
		   const struct edidflash_image *found)
{
	const struct scene scene = { before, after, found->data, MIN(before->size, found->size),
				     ef_first_gate(after->size) };
	size_t same = 0;

	if (scene.size < EF_BLOCK)
		return EF_FIT_NONE;
	if (ef_images_start_alike(found, before))
		return EF_FIT_BEFORE;
	while (same < scene.size && found->data[same] == new_byte(&scene, same))
		same++;
	if (same == scene.size)
		return EF_FIT_AFTER;
	return ef_linux_accepts(found->data) ? EF_FIT_NONE : fit_as_torn(&scene);
}

bool edidflash_write_could_leave(const struct edidflash_image *before,
				 const struct edidflash_image *after,
				 const struct edidflash_image *found)
{
	return ef_fit(before, after, found) != EF_FIT_NONE;
}
