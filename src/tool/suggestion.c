/* SPDX-License-Identifier: MIT */
#include "tool/suggestion.h"

#include <stdbool.h>
#include <strings.h>

#include "base/suggest.h"

void tool_suggestion_offer(struct tool_suggestion *suggestion, const char *known)
{
	const char *typed = suggestion->typed;
	bool begins_it = *typed && !strncasecmp(typed, known, strlen(typed));
	size_t distance = begins_it ? 0 : ef_typo_distance(typed, known);

	if (distance != EF_NOT_A_TYPO && (!suggestion->word || distance < suggestion->distance)) {
		suggestion->word = known;
		suggestion->distance = distance;
	}
}
