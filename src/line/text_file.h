/* SPDX-License-Identifier: MIT */
#ifndef LINE_TEXT_FILE_H
#define LINE_TEXT_FILE_H

#include "line/verdict.h"

/*
 * Returns a small file's text for the caller to free, as an editor on any system may have saved it:
 * UTF-16 and UTF-32 with a byte-order mark become UTF-8, no-break spaces blanks, and every line
 * ends in '\n'.
 */
char *read_text_file(const char *path, struct verdict *verdict);

#endif
