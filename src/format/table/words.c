/* SPDX-License-Identifier: MIT */
#include "format/table/words.h"

#include <string.h>

#include "base/ascii.h"
#include "base/macros.h"

enum {
	BITS = 8,
	NIBBLE = 4,
	/* This many hex pairs side by side are a dump, not columns. */
	DUMP_PAIRS = 8,
	/* Keeps the places of neighbouring cells from meeting. */
	CELL_PITCH = 4,
};

/* What character recognition and CJK fonts put for digits. */
static const struct {
	char text[4];
	char digit;
} look_alikes[] = {
	{ "\u041e", '0' }, { "\u043e", '0' }, { "\u039f", '0' }, { "\u0410", 'A' },
	{ "\u0391", 'A' }, { "\u0412", 'B' }, { "\u0392", 'B' }, { "\u0421", 'C' },
	{ "\u0441", 'C' }, { "\u0415", 'E' }, { "\u0395", 'E' },
};

bool ef_cut_line(struct ef_stretch *text, struct ef_stretch *line)
{
	while (text->start < text->end) {
		const char *newline = memchr(text->start, '\n', text->end - text->start);

		*line = (struct ef_stretch){ text->start, newline ? newline : text->end };
		text->start = newline ? newline + 1 : text->end;
		while (line->end > line->start && (unsigned char)line->end[-1] <= ' ')
			line->end--;
		if (line->end > line->start)
			return true;
	}
	return false;
}

static bool is_continuation(char c)
{
	return (c & 0xc0) == 0x80;
}

/* The length of the separator at @at, or 0. */
static size_t separator_length(const char *at, const char *end, char delimiter)
{
	switch (*at) {
	case ',': /* not in "10,000" */
		return delimiter == ',' || end - at < 4 || memcmp(at, ",000", 4);
	case ';':
	case '|':
	case '"':
	case '<':
	case '>':
		return 1;
	case '\xc2': /* no-break space */
		return end - at >= 2 && at[1] == '\xa0' ? 2 : 0;
	case '\xe2': /* spaces of other widths, and box drawing */
		return end - at >= 3 && (at[1] == '\x94' ||
					 (at[1] == '\x80' && (at[2] & 0xf0) == 0x80))
			       ? 3
			       : 0;
	default:
		return (unsigned char)*at <= ' ';
	}
}

static char hex_digit(char c)
{
	return ef_hex_value(c) < 0 ? '?' : c;
}

static char look_alike(const char *at, size_t length)
{
	if (*at == 'O' || *at == 'o' || *at == 'Q')
		return '0';
	if (*at == 'l' || *at == 'I' || *at == ']')
		return '1';
	for (size_t i = 0; length == 2 && i < ARRAY_SIZE(look_alikes); i++)
		if (!memcmp(at, look_alikes[i].text, 2))
			return look_alikes[i].digit;
	return '?';
}

static int parse(const struct ef_word *word, int base, size_t max_length)
{
	int number = 0;

	if (!word->length || word->length > max_length)
		return EF_NO_NUMBER;
	for (size_t i = 0; i < word->length; i++) {
		int digit = ef_hex_value(word->digits[i]);

		if (digit < 0 || digit >= base)
			return EF_NO_NUMBER;
		number = number * base + digit;
	}
	return number;
}

static void parse_numbers(struct ef_word *word)
{
	word->number[EF_HEX] = parse(word, 16, 4);
	word->number[EF_BIN] = word->marked ? EF_NO_NUMBER : parse(word, 2, BITS);
	word->number[EF_DEC] = word->marked ? EF_NO_NUMBER : parse(word, 10, 4);
}

/* Strips punctuation and the marks of a radix; returns whether they say hex. */
static bool strip_affixes(struct ef_stretch *text)
{
	const char *start = text->start, *end = text->end;
	bool hex = false;

	if (end - start > 1 && end[-1] == ':')
		end--;
	if (end - start > 2 && *start == '(' && end[-1] == ')') {
		start++;
		end--;
	}
	if (end - start > 1 && *start == '\'')
		start++;
	if (end - start > BITS && (end[-1] | 0x20) == 'b') {
		end--;
	} else if (end - start > BITS && start[0] == '0' && (start[1] | 0x20) == 'b') {
		start += 2;
	} else if (end - start > 2 && start[0] == '0' && (start[1] | 0x20) == 'x') {
		start += 2;
		hex = true;
	} else if (end - start > 1 && (end[-1] | 0x20) == 'h') {
		end--;
		hex = true;
	}
	*text = (struct ef_stretch){ start, end };
	return hex;
}

static void read_word(struct ef_stretch text, struct ef_word *word)
{
	bool replaced = false, has_figure = false;

	word->marked = strip_affixes(&text);
	word->length = 0;
	for (const char *at = text.start, *next; at < text.end; at = next) {
		char digit = hex_digit(*at);

		for (next = at + 1; next < text.end && is_continuation(*next);)
			next++;
		if (*at == '_' && word->length == NIBBLE)
			continue;
		if (word->length == sizeof(word->digits)) {
			word->length = 0;
			break;
		}
		has_figure |= digit <= '9';
		replaced |= digit == '?';
		word->digits[word->length++] = digit == '?' ? look_alike(at, next - at) : digit;
	}
	word->dubious = replaced && !has_figure;
	parse_numbers(word);
}

/* Makes one word of the @count from @first on. */
static void join(struct ef_words *words, size_t first, size_t count)
{
	struct ef_word *word = &words->word[first];

	for (size_t i = 1; i < count; i++) {
		memcpy(word->digits + word->length, word[i].digits, word[i].length);
		word->length += word[i].length;
		word->place.last = word[i].place.last;
	}
	parse_numbers(word);
	words->count -= count - 1;
	memmove(word + 1, word + count, (words->count - first - 1) * sizeof(*word));
}

static bool is_binary(const struct ef_word *word, size_t length)
{
	return word->length == length && word->number[EF_BIN] != EF_NO_NUMBER;
}

/* Whether the two words before @binary are its hex digits, one of which may be misread. */
static bool follows_its_nibbles(const struct ef_word *binary)
{
	return binary[-2].length == 1 && binary[-1].length == 1 &&
	       (binary[-2].number[EF_HEX] == binary->number[EF_BIN] / 16 ||
		binary[-1].number[EF_HEX] == binary->number[EF_BIN] % 16);
}

/* From the right, because an address of four digits may stand before them. */
static void join_nibbles(struct ef_words *words)
{
	for (size_t i = words->count; i-- > 1;) {
		if (!is_binary(&words->word[i], NIBBLE) || !is_binary(&words->word[i - 1], NIBBLE))
			continue;
		join(words, --i, 2);
		if (i >= 3 && follows_its_nibbles(&words->word[i])) {
			i -= 2;
			join(words, i, 2);
		}
	}
}

static void cut_off_dump(struct ef_words *words)
{
	size_t pairs = 0;

	for (size_t i = 0; i < words->count; i++) {
		const struct ef_word *word = &words->word[i];

		pairs = word->length == 2 && word->number[EF_HEX] != EF_NO_NUMBER ? pairs + 1 : 0;
		if (pairs == DUMP_PAIRS)
			words->count = i + 1 - pairs;
	}
}

void ef_split_all_words(struct ef_stretch line, char delimiter, struct ef_words *words)
{
	unsigned int column = 0, cell = 0;
	const char *at = line.start;
	bool quoted = false;

	words->count = 0;
	while (at < line.end && words->count < EF_MAX_WORDS) {
		size_t length = separator_length(at, line.end, delimiter);
		struct ef_word *word = &words->word[words->count];
		const char *start = at;

		if (length) {
			quoted ^= *at == '"' && delimiter != '\t';
			cell += *at == delimiter && !quoted;
			column = *at == '\t' ? (column | 7) + 1 : column + 1;
			at += length;
			continue;
		}
		word->start = start;
		word->place.first = column;
		for (; at < line.end && !separator_length(at, line.end, delimiter); at++)
			column += !is_continuation(*at);
		word->place.last = column;
		if (delimiter)
			word->place = (struct ef_place){ cell * CELL_PITCH, cell * CELL_PITCH };
		read_word((struct ef_stretch){ start, at }, word);
		words->count++;
	}
	join_nibbles(words);
}

void ef_split_words(struct ef_stretch line, char delimiter, struct ef_words *words)
{
	ef_split_all_words(line, delimiter, words);
	cut_off_dump(words);
}

int ef_word_byte(const struct ef_word *word, enum ef_radix radix)
{
	static const uint8_t max_length[] = { [EF_HEX] = 2, [EF_BIN] = BITS, [EF_DEC] = 3 };

	return word->length <= max_length[radix] && word->number[radix] <= UINT8_MAX
		       ? word->number[radix]
		       : EF_NO_NUMBER;
}

static bool is_repeated(const struct ef_words *words, size_t index, enum ef_radix radix)
{
	int byte = ef_word_byte(&words->word[index], radix);

	for (size_t i = index + 1; i < words->count; i++)
		for (enum ef_radix other = 0; other < EF_RADIXES; other++)
			if (other != radix && ef_word_byte(&words->word[i], other) == byte)
				return true;
	return false;
}

int ef_byte_printed_twice(const struct ef_words *words, size_t first)
{
	for (size_t i = first; i + 1 < words->count; i++) {
		for (enum ef_radix left = 0; left < EF_RADIXES; left++) {
			int byte = ef_word_byte(&words->word[i], left);

			if (byte != EF_NO_NUMBER && is_repeated(words, i, left))
				return byte;
		}
	}
	return EF_NO_NUMBER;
}

static bool is_bit(char digit)
{
	return digit == '0' || digit == '1';
}

bool ef_word_is_marred_binary(const struct ef_word *word)
{
	size_t illegible = 0;

	if (word->length < BITS - 1 || word->length > BITS + 1)
		return false;
	for (size_t i = 0; i < word->length; i++)
		illegible += !is_bit(word->digits[i]);
	return word->length == BITS ? illegible == 1 || illegible == 2 : illegible <= 1;
}

static bool digits_fit(char a, char b)
{
	return a == b || !is_bit(a) || !is_bit(b);
}

/* Whether the marred @word is what is left of @value. */
static bool resembles(const struct ef_word *word, uint8_t value)
{
	size_t shorter = MIN(word->length, BITS), head = 0, tail = 0;
	char bits[BITS];

	for (size_t i = 0; i < BITS; i++)
		bits[i] = value & (0x80 >> i) ? '1' : '0';
	while (head < shorter && digits_fit(word->digits[head], bits[head]))
		head++;
	while (tail < shorter &&
	       digits_fit(word->digits[word->length - 1 - tail], bits[BITS - 1 - tail]))
		tail++;
	return head + tail >= shorter;
}

static bool has_usual_form(const struct ef_word *word, const struct ef_column *column)
{
	if (word->dubious || word->marked != column->marked)
		return false;
	if (column->radix == EF_DEC)
		return word->length != 2 || word->digits[0] != '0';
	return !column->padded || word->length == (column->radix == EF_HEX ? 2 : BITS);
}

unsigned int ef_word_vote(const struct ef_word *word, const struct ef_column *column, uint8_t value)
{
	if (ef_word_byte(word, column->radix) == value)
		return has_usual_form(word, column) ? EF_FULL_VOTE : EF_HALF_VOTE;
	if (column->radix == EF_BIN && ef_word_is_marred_binary(word) && resembles(word, value))
		return EF_HALF_VOTE;
	return 0;
}

bool ef_places_meet(struct ef_place a, struct ef_place b)
{
	return a.first <= b.last && b.first <= a.last;
}
