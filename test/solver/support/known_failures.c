/*
 * known_failures.c
 *	  The list.
 */
#include "known_failures.h"

#include <stddef.h>

const KnownFailure known_failures[] = {
	{"contract_days_match_their_planted_plans", true, 309, "8% dearer than planted"},
	{"contract_days_match_their_planted_plans", true, 350, "4% dearer than planted"},
	{"clock_days_match_their_planted_plans", true, 155, "orders are left behind"},
	{"clock_days_match_their_planted_plans", true, 203, "6% dearer than planted"},
	{"clock_days_match_their_planted_plans", true, 383, "orders are left behind"},
	{"days_with_every_rule_match_their_planted_plans", true, 30, "2% dearer than planted"},
	{NULL, false, 0, NULL},
};
