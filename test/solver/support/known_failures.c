/*
 * known_failures.c
 *	  The list.
 */
#include "known_failures.h"

#include <stddef.h>

const KnownFailure known_failures[] = {
	{"a_shop_out_of_reach_alone_is_served_by_a_detour", false, 0, "an order is screened alone"},
	{"a_blocked_leg_is_never_driven", false, 0, "an order is screened alone"},
	{"windows_that_touch_need_not_share_a_visit", false, 0, "a stop is one visit"},
	{"urgent_papers_go_before_ordinary_goods", false, 0, "no quantity means no priority"},
	{"a_village_gets_a_van_where_its_parcels_would_cost_more", false, 0, "orders join one by one"},
	{"nobody_waits_for_hours_to_save_a_few_km", false, 0, "only km break ties"},
	{"an_open_route_ends_far_out", false, 0, "it is ordered as a loop"},
	{"clock_cases_are_optimal", true, 226, "a proof is false"},
	{"clock_cases_are_optimal", true, 292, "a proof is false"},
	{"clock_cases_are_optimal", true, 416, "a proof is false"},
	{"clock_cases_are_optimal", true, 542, "a proof is false"},
	{"clock_cases_are_optimal", true, 794, "a proof is false"},
	{"clock_cases_are_optimal", true, 797, "a proof is false"},
	{"clock_cases_are_optimal", true, 895, "a proof is false"},
	{"clock_cases_are_optimal", true, 771, "the optimum is missed"},
	{"clock_cases_are_optimal", true, 777, "the optimum is missed"},
	{NULL, false, 0, NULL},
};
