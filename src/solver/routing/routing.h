/*
 * routing.h
 *	  A district's tours under search, and the step that is being tried on them.
 *
 * A step touches tours, lifts jobs into the pool and puts them back.  It ends in routing_keep() or
 * routing_undo().  The search minimises the freight plus prices for all that it would rather avoid.
 */
#ifndef PAPECP_ROUTING_H
#define PAPECP_ROUTING_H

#include "solver/routing/tour.h"

/* In units of freight. */
typedef struct Weights
{
	double length; /* these two guide the search where the freight is flat */
	double travel;
	double uneven;
	double reach;
	double depth;
	double absence; /* of a job of worth 1 */
	double move;    /* of a job from where the previous plan had it */
} Weights;

/* What one tour pays for each unit of its Bill's overload and overtime. */
typedef struct Penalty
{
	double overload;
	double overtime;
} Penalty;

/* A penalty that outweighs all else, even leaving a job behind. */
#define FORBIDDING ((Penalty){1e200, 1e200})

/* What binds a tour, whatever its jobs.  No step changes it. */
typedef struct TourTerms
{
	int32_t lock;     /* in the problem, or NONE */
	bool closed;      /* to free jobs */
	uint64_t barred;  /* the types that its lock rules out */
	int32_t previous; /* the previous plan's route that it continues, or NONE */
	int32_t previous_vehicle;
} TourTerms;

/* Another vehicle for a kept route upsets as much as moving this many jobs. */
#define MOVES_PER_VEHICLE 8

/* In place of a previous route. */
#define BY_SPOT (-2)

typedef struct Lifted
{
	int32_t job;
	int32_t from; /* its tour before the step, or NONE */
} Lifted;

/* Of the tours as the last step left them. */
typedef struct Totals
{
	double freight; /* with the spot jobs' */
	double way;     /* see bill_way() */
	int32_t tours;
	int32_t overloaded;
	int32_t late;
	int32_t moves;
	int32_t missing;    /* jobs that are neither on a tour nor spot */
	int32_t weightless; /* orders among them */
} Totals;

typedef struct Routing
{
	Run *run;
	District *district;
	Weights weights;
	double most_freight; /* a step may not raise the freight above this */
	bool confined;       /* every job stays on its tour */

	int32_t tour_limit; /* tours are numbered below this, and some of them are closed */
	int32_t most_tours;
	Tour *tours;
	TourTerms *terms;
	Penalty *penalties;
	int32_t fleet_left[MAX_VEHICLES];

	/* For each job. */
	int32_t *tour_of;
	int32_t *previous; /* its route in the previous plan, BY_SPOT or NONE; NULL without one */
	double *worth;     /* what leaving it behind counts */
	bool *lifted;

	int32_t loose_count; /* the jobs on no tour */
	int32_t *loose;
	int32_t *loose_at; /* for each of those jobs, its place in `loose` */
	int64_t *left;     /* the quantity that is missing, by priority */
	Totals totals;

	/* The step. */
	int32_t pool_count;
	Lifted *pool;
	int32_t touched_count;
	int32_t *touched;
	Tour *saved;        /* as `touched`: each tour before the step */
	bool regrouped;     /* jobs have changed tours without passing through the pool */
	bool *is_touched;   /* for each tour */
	int32_t *shortlist; /* of tours, for one insertion */
	int64_t listings;
	int64_t *listed;    /* for NONE and then each tour: the last of the listings to have it */
	SortEntry *entries; /* room for one for each job */
} Routing;

/* Every job is loose, and there are no tours.  The routing owns the district. */
extern Routing *routing_create(District *district, int32_t most_tours);
extern void routing_free(Routing *routing);

/* Saves the tour, if this step has not yet, and returns it for changing. */
extern Tour *routing_touch(Routing *routing, int32_t tour);

/* Puts a job in the pool.  If it is on a tour, that must be touched and then routing_prune()d. */
extern void routing_lift(Routing *routing, int32_t job);

/* Takes the lifted jobs out of a touched tour.  It keeps its vehicle even if it is left empty. */
extern void routing_prune(Routing *routing, int32_t number);

/* Puts a touched tour on another vehicle, whether or not one is left, or closes it with NONE. */
extern void routing_set_vehicle(Routing *routing, int32_t number, int32_t vehicle);

/* Gives an empty tour a vehicle and these jobs of the pool, in this order. */
extern void routing_fill(Routing *routing, int32_t number, int32_t vehicle, const int32_t *jobs,
						 int32_t count);

/* A closed tour to open, which continues that previous route if it can; NONE if there is none. */
extern int32_t routing_spare_tour(Routing *routing, int32_t previous);

/* By how much the step has raised the cost of the tours' bills, and the cost in all. */
extern double routing_tours_change(const Routing *routing);
extern double routing_change(const Routing *routing);

/* The freight as the step has it so far. */
extern double routing_freight(const Routing *routing);

extern void routing_set_penalties(Routing *routing, Penalty penalty);

extern void routing_keep(Routing *routing);
extern void routing_undo(Routing *routing);

/* The second objective: the time on the road where the day is timed, and else the length. */
static inline double
bill_way(const Routing *routing, const Bill *bill)
{
	return routing->district->driving->timed ? bill->travel : bill->length;
}

static inline double
bill_cost(const Routing *routing, int32_t tour, int32_t vehicle, const Bill *bill)
{
	const Weights *weights = &routing->weights;
	int32_t before = routing->terms[tour].previous_vehicle;

	return bill->freight + weights->length * bill->length + weights->travel * bill->travel +
		   routing->penalties[tour].overload * bill->overload +
		   routing->penalties[tour].overtime * bill->overtime +
		   (before != NONE && before != vehicle ? MOVES_PER_VEHICLE * weights->move : 0);
}

static inline double
tour_guide(const Weights *weights, int32_t count, double soft_reach)
{
	return (weights->reach + weights->depth * count) * soft_reach;
}

static inline bool
is_moved(const Routing *routing, int32_t job, int32_t tour)
{
	int32_t previous = routing->previous != NULL ? routing->previous[job] : NONE;

	return previous != NONE && previous != (tour == NONE ? BY_SPOT : routing->terms[tour].previous);
}

/* What it costs to have a job there, apart from the tour's bill.  The tour may be NONE. */
static inline double
seat_cost(const Routing *routing, int32_t job, int32_t tour)
{
	double spot = routing->district->jobs[job].item.spot_freight;
	double cost = is_moved(routing, job, tour) ? routing->weights.move : 0;

	if (tour != NONE)
		return cost;
	return cost + (spot < INFINITY ? spot : routing->weights.absence * routing->worth[job]);
}

/* The types that may not run a tour. */
static inline uint64_t
barred_from(const Routing *routing, int32_t tour)
{
	return routing->tours[tour].cargo.barred | routing->terms[tour].barred;
}

static inline bool
routing_is_valid(const Routing *routing)
{
	return routing->totals.overloaded == 0 && routing->totals.late == 0;
}

#endif
