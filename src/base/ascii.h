/* SPDX-License-Identifier: MIT */
/* In place of <ctype.h>, which follows the locale. */
#ifndef EF_BASE_ASCII_H
#define EF_BASE_ASCII_H

static inline char ef_ascii_lower(char c)
{
	return c >= 'A' && c <= 'Z' ? (char)(c - 'A' + 'a') : c;
}

/* Returns the value of a hex digit in either case, or -1. */
static inline int ef_hex_value(char c)
{
	char lower = ef_ascii_lower(c);

	if (c >= '0' && c <= '9')
		return c - '0';
	return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

#endif
