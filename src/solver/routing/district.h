/*
 * district.h
 *	  The few hundred items that a search over tours works on, with the roads between their stops.
 *
 * Its size is bounded, so its tables are too, and a step costs the same in a day of any size.
 */
#ifndef PAPECP_DISTRICT_H
#define PAPECP_DISTRICT_H

#include "solver/model/clock.h"
#include "solver/model/plan.h"

/* A district's places are these two, and then its stops. */
#define DEPOT_PLACE 0
#define OPEN_END 1 /* where a tour that does not return ends: no way to it has any length */

/* An item, as the district numbers it. */
typedef struct Job
{
	Item item;
	Timing timing;
	int32_t number; /* in the problem */
	int32_t place;
	double least_haul; /* on any type */
	double reach;      /* what sets its haul: its distance, or the mean price of its zone */
	double remoteness; /* see soft_maximum() */
	int32_t mate;      /* a ring through the jobs that must share a tour if they ride */
	int32_t priority;  /* a rank among the district's own */
	bool shares_place; /* with another job */
} Job;

/*
 * Rough measures of the roads from a place and to it, indexed by place.  They only steer the
 * search: a tour is always measured on the exact roads.
 */
typedef struct Distances
{
	const float *length[2];
	const float *duration[2]; /* NULL without road times */
} Distances;

#define LEAVING 0
#define ARRIVING 1

/* One over what a typical job adds of each thing that a vehicle limits. */
typedef struct Scales
{
	double quantity;
	double volume;
	double length;
} Scales;

typedef struct District
{
	const Problem *problem;
	const Driving *driving; /* the problem's, or else one of straight lines with no limits */
	int32_t job_count;
	Job *jobs; /* farthest first */
	int32_t priority_count;
	int32_t place_count;
	int32_t *stop_at; /* each place */

	Scales scales;
	int32_t width;
	int32_t *neighbours; /* `width` jobs near each job: those that it may ride with first */
	double speed;        /* the fleet's mean */

	/* [direction][from * place_count + to], or else one row each, which is filled on demand. */
	bool tabled;
	float *lengths[2];
	float *durations[2];
} District;

/* For these items of a problem, which it sorts.  Tables pay only for a long search. */
extern District *district_create(const Problem *problem, const Driving *driving, SortEntry *items,
								 int32_t count, bool long_search);
extern void district_free(District *district);

/* The job of one of its items.  For any other item it is some other job. */
extern int32_t district_job(const District *district, int32_t item);

/* Where the district is not tabled: makes a place's Distances good for one other place. */
extern void district_measure(const District *district, int32_t place, int32_t other);

/*
 * A tour's greatest reach, softened into the 8-norm of all its jobs', so that it falls a little
 * with each far job that leaves.  This takes the sum of their eighth powers.
 */
static inline double
soft_maximum(double remoteness)
{
	return sqrt(sqrt(sqrt(remoteness)));
}

static inline Road
district_road(const District *district, int32_t from, int32_t to)
{
	const Driving *driving = district->driving;

	if (to == OPEN_END || from == to)
		return (Road){0, 0};
	if (driving->site_count > 0)
		return road_between(driving, district->stop_at[from], district->stop_at[to]);
	return (Road){straight_length(location_of(driving, district->stop_at[from]),
								  location_of(driving, district->stop_at[to]), driving->curvature),
				  -1};
}

static inline Distances
district_distances(const District *district, int32_t place)
{
	size_t row = district->tabled ? (size_t) place * district->place_count : 0;
	Distances distances = {{district->lengths[LEAVING] + row, district->lengths[ARRIVING] + row},
						   {NULL}};

	if (district->durations[LEAVING] != NULL)
	{
		distances.duration[LEAVING] = district->durations[LEAVING] + row;
		distances.duration[ARRIVING] = district->durations[ARRIVING] + row;
	}
	return distances;
}

#endif
