/*
 * reach.h
 *	  Whether any route at all, by way of whatever stops, could make a visit in time.
 */
#ifndef PAPECP_MODEL_REACH_H
#define PAPECP_MODEL_REACH_H

#include "solver/model/duty.h"

/*
 * It starts as zeros but for the first two fields, and finds the paths when they are first asked.
 */
typedef struct ShortestPaths
{
	Run *run;
	const Instance *instance;
	double *least[2][2]; /* [by time][homewards][stop] */
} ShortestPaths;

/* False only if it is proved that no valid route of the type makes this visit. */
extern bool may_reach(ShortestPaths *paths, int32_t vehicle, int32_t stop, const Timing *timing);
extern void shortest_paths_free(ShortestPaths *paths);

#endif
