/* SPDX-License-Identifier: MIT */
#include "line/ledger/sql.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct sql_content {
	struct sql_content *next;
	char bytes[];
};

struct sql_value sql_integer(int64_t value)
{
	return (struct sql_value){ .type = SQL_INTEGER, .integer = value };
}

struct sql_value sql_integer_unless(int64_t value, int64_t absent)
{
	return value == absent ? (struct sql_value){ .type = SQL_NULL } : sql_integer(value);
}

struct sql_value sql_text(const char *text)
{
	return (struct sql_value){ .type = *text ? SQL_TEXT : SQL_NULL, .data = text };
}

struct sql_value sql_image(const struct edidflash_image *image)
{
	if (!image)
		return (struct sql_value){ .type = SQL_NULL };
	return (struct sql_value){
		.type = SQL_BLOB,
		.data = edidflash_image_data(image),
		.size = edidflash_image_size(image),
	};
}

static void drop_rows(struct sql *db)
{
	db->cell_count = 0;
	while (db->contents) {
		struct sql_content *next = db->contents->next;

		free(db->contents);
		db->contents = next;
	}
}

bool sql_run(struct sql *db, const char *statement, const struct sql_value *parameters)
{
	static const struct sql_value none = { .type = SQL_END };

	drop_rows(db);
	return !db->failed && db->driver->execute(db, statement, parameters ? parameters : &none);
}

bool sql_run_format(struct sql *db, const struct sql_value *parameters, const char *format, ...)
{
	char *statement;
	va_list args;
	int length;
	bool done;

	va_start(args, format);
	length = vasprintf(&statement, format, args);
	va_end(args);
	if (length < 0)
		return sql_fail_for_memory(db);
	done = sql_run(db, statement, parameters);
	free(statement);
	return done;
}

size_t sql_row_count(const struct sql *db)
{
	return db->cell_count && !db->failed ? db->cell_count / db->columns : 0;
}

const struct sql_cell *sql_row(const struct sql *db, size_t index)
{
	return &db->cells[index * db->columns];
}

int64_t cell_integer(const struct sql_cell *cell, int64_t absent)
{
	return cell->data ? strtoll(cell->data, NULL, 10) : absent;
}

const char *cell_text(const struct sql_cell *cell)
{
	return cell->data ? cell->data : "";
}

struct edidflash_image *cell_image(struct sql *db, const struct sql_cell *cell)
{
	struct edidflash_image *image;

	if (!cell->size || cell->size > EDIDFLASH_MAX_SIZE)
		return NULL;
	image = edidflash_image_new(cell->data, cell->size);
	if (!image)
		sql_fail_for_memory(db);
	return image;
}

bool sql_fail(struct sql *db, bool transient, const char *format, ...)
{
	size_t length;
	va_list args;

	if (db->failed)
		return false;
	db->failed = true;
	db->transient = transient;
	va_start(args, format);
	vsnprintf(db->error, sizeof(db->error), format, args);
	va_end(args);
	/* It becomes part of a sentence. */
	for (length = strlen(db->error); length && strchr(".?\n", db->error[length - 1]);)
		db->error[--length] = '\0';
	return false;
}

bool sql_fail_for_memory(struct sql *db)
{
	return sql_fail(db, false, "memory ran out");
}

bool sql_add_cell(struct sql *db, const void *data, size_t size)
{
	struct sql_content *content = NULL;

	if (db->cell_count == db->capacity) {
		size_t capacity = MAX(2 * db->capacity, 64);
		struct sql_cell *cells = reallocarray(db->cells, capacity, sizeof(*cells));

		if (!cells)
			return sql_fail_for_memory(db);
		db->cells = cells;
		db->capacity = capacity;
	}
	if (data) {
		content = calloc(1, sizeof(*content) + size + 1);
		if (!content)
			return sql_fail_for_memory(db);
		memcpy(content->bytes, data, size);
		content->next = db->contents;
		db->contents = content;
	}
	db->cells[db->cell_count++] = (struct sql_cell){ content ? content->bytes : NULL, size };
	return true;
}

void sql_recover(struct sql *db)
{
	if (db->connection)
		db->driver->roll_back(db);
	db->failed = false;
}

void sql_close(struct sql *db)
{
	if (db->connection)
		db->driver->disconnect(db);
	drop_rows(db);
	free(db->cells);
	free(db->address);
}
