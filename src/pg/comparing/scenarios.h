/*
 * scenarios.h
 *	  Reads the input of each scenario of a comparison, on each day.
 */
#ifndef PAPECP_PG_COMPARING_SCENARIOS_H
#define PAPECP_PG_COMPARING_SCENARIOS_H

#include "pg/input/input.h"

/*
 * An Input for each, by scenario and day, from the arguments of papecp_compare.  Their calls are
 * quiet.  Leaves the search path pinned.
 */
extern List *read_scenarios(Call *call, FunctionCallInfo fcinfo);

#endif
