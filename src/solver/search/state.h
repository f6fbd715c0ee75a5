/*
 * state.h
 *	  The routes under search, and the step that is being tried on them.
 *
 * A step touches trips, removes items and inserts them again.  It ends in step_keep() or
 * step_undo().  A trip always keeps the rules on categories, angle, features and locks.  It may
 * be overloaded and its duty late, at a penalty.
 *
 * Where the problem has no `driving`, a trip's items are in no order, and nothing that depends on
 * their order is kept or read.  That is the fast path.
 */
#ifndef PAPECP_SEARCH_STATE_H
#define PAPECP_SEARCH_STATE_H

#include "solver/model/listing.h"
#include "solver/search/matrix.h"

/* An item on a trip, or one of the trip's two ends. */
typedef struct Node
{
	int32_t item; /* NONE at an end */
	int32_t row;
	double gap; /* the length to the next node, or minus infinity if both are in one visit */
} Node;

typedef struct NodeTimes
{
	Segment before; /* from the departure through this node */
	Segment after;  /* from this node to the end */
	Segment stay;   /* a visit's first node has all of it */
	double travel;  /* to the next node */
	Window window;  /* the one of its item's that it is to keep */
	bool paused;    /* the break falls on the way here */
} NodeTimes;

/* The greatest load on the legs up to the one that leaves a node, and on those from that one on. */
typedef struct NodeLoads
{
	Pickup before;
	Pickup after;
} NodeLoads;

/* What a duty comes to, beside its trips' freight. */
typedef struct DutyBill
{
	double freight;
	double duration;
	double lateness;
	double excess_length; /* in typical items */
} DutyBill;

/* In units of freight, for each unit of overload and each second of lateness. */
typedef struct Penalty
{
	double overload;
	double lateness;
} Penalty;

/* A penalty that outweighs all else, even leaving an item behind. */
#define FORBIDDING ((Penalty){1e200, 1e200})

/* What a trip comes to on one type of vehicle. */
typedef struct TripBill
{
	Charge charge;
	double price; /* the freight before it is rounded */
	double freight;
	double overload; /* over the limits of load and stops, in typical items */
	double length;
	double travel; /* seconds on the road */
} TripBill;

typedef struct Trip
{
	int32_t vehicle; /* NONE while the trip is closed */
	int32_t shift;   /* a row of Search.shifts */
	int32_t first;   /* trip of its duty */
	int32_t next;    /* trip of its duty, or NONE */
	int32_t count;   /* its items are nodes 1 to count */
	int32_t room;
	Node *nodes;
	NodeTimes *times; /* NULL unless the day is timed */
	NodeLoads *loads; /* NULL unless something is collected */
	Cargo cargo;      /* whose stops are its visits */
	TripBill bill;
	Penalty penalty;      /* all trips of a duty have the same for lateness */
	int32_t lock;         /* or NONE */
	uint64_t lock_barred; /* the types that its lock rules out */
	Origin origin;

	/* The rest is kept only with `driving`. */
	double remoteness; /* see soft_maximum() */
	double soft_reach;
	double ready_at;
	bool paused;

	/* Its duty's other trips and hours, as two segments to join to it, and the duty as a whole. */
	Segment earlier;
	Segment later;
	int32_t duty_trips;
	bool duty_paused;
	double duty_length;
	DutyBill duty;
} Trip;

/* What the search derives from an item. */
typedef struct ItemFacts
{
	int32_t row;
	double least_haul; /* on any type */
	double reach;      /* what sets its haul: its distance, or the mean price of its zone */
	double remoteness; /* see soft_maximum() */
	double worth;      /* what leaving it behind counts */
} ItemFacts;

/* What the search pays for beside the freight, in units of freight. */
typedef struct Weights
{
	double length; /* these guide the search where the freight is flat: see weights.c */
	double travel;
	double duration;
	double visit;
	double uneven;
	double reach;
	double depth;
	double absence; /* of an item of worth 1 */
	double move;    /* of an item from where the previous plan had it */
} Weights;

/* One over what a typical item adds of each thing that a vehicle limits. */
typedef struct Scales
{
	double quantity;
	double volume;
	double length;
} Scales;

/* Of the trips as the last step left them. */
typedef struct Totals
{
	double freight; /* with the duties' and the spot items' */
	double way;     /* the second objective: see trip_way() */
	int32_t overloaded;
	int32_t late;
	int32_t moves;
	Shortfall shortfall;
} Totals;

typedef struct Removal
{
	int32_t item;
	int32_t from; /* its trip before the step, or NONE */
} Removal;

/* Some numbers in no order, each of which can be taken out in constant time. */
typedef struct Subset
{
	int32_t count;
	int32_t *members; /* followed by the other numbers */
	int32_t *place;
} Subset;

typedef struct Search
{
	Run *run;
	const Problem *problem;
	Matrix *matrix;   /* NULL on the fast path */
	bool has_choices; /* of windows or of a break's place, which best_schedule() makes */
	bool has_places;
	bool counts_stops; /* they matter, or the order of the visits does */
	ItemFacts *facts;
	Scales scales;
	Weights weights;
	Penalty new_penalty; /* for a trip that opens */
	bool confined;       /* every item stays on its trip */
	bool upgrades;       /* an insertion may give its trip a larger vehicle */

	/* Row v is the single trip of type v, and the problem's own shifts follow those. */
	int32_t shift_count;
	Shift *shifts;
	int32_t *idle;  /* drivers on each */
	uint64_t spare; /* the types without shifts of which a vehicle is idle */

	int32_t most_trips;
	Trip *trips;
	Subset open;
	int32_t *trip_of; /* each item */
	Subset unrouted;
	Totals totals;

	/* The step. */
	int32_t removed_count;
	Removal *removed;
	bool *is_removed;
	int32_t touched_count;
	int32_t *touched;
	Trip *saved; /* as `touched`: each trip before the step */
	bool *is_touched;
	int32_t opened; /* closed trips that it has taken */
	bool regrouped; /* items have changed trips without being removed */
	int32_t target_count;
	int32_t *targets; /* the trips that every removed item tries */

	/* Each use of these takes a new stamp, so that they need no clearing. */
	int64_t stamp;
	int64_t *trip_stamps[2]; /* [use][trip + 1] */
	int64_t *stop_stamps;

	/* Scratch memory: for each item, and for each trip twice. */
	SortEntry *entries;
	int32_t *shortlist;
	int32_t *duties[2];
} Search;

/* Every item is unrouted.  `seconds` tells how much setting up is worth. */
extern Search *search_create(const Problem *problem, int32_t most_trips, double seconds);
extern void search_free(Search *search);

/* Saves the trip, if this step has not yet, and returns it for changing. */
extern Trip *step_touch(Search *search, int32_t trip);

/* A closed trip, touched, that is for now in no duty; or NONE. */
extern int32_t step_open_trip(Search *search);

/* If the item is on a trip, that must be touched, and then trip_prune()d. */
extern void step_remove(Search *search, int32_t item);

/* By how much the step has raised the cost of the trips that have items, and the cost in all. */
extern double step_trips_change(const Search *search);
extern double step_change(const Search *search);

/* The freight as the step has it so far. */
extern double step_freight(const Search *search);

extern void step_keep(Search *search);
extern void step_undo(Search *search);

extern void set_penalties(Search *search, Penalty penalty);

/* Between steps, where there is one. */
extern int32_t draw_invalid_trip(Search *search);

static inline void
count_driver(Search *search, int32_t shift, int32_t change)
{
	search->idle[shift] += change;
	if (shift < search->problem->vehicle_count)
		search->spare = (search->spare & ~BIT(shift)) | (uint64_t) (search->idle[shift] > 0)
															<< shift;
}

static inline bool
is_on_shift(const Search *search, const Trip *trip)
{
	return trip->shift >= search->problem->vehicle_count;
}

static inline bool
trip_is_overloaded(const Trip *trip)
{
	return trip->bill.overload > 0 || trip->duty.excess_length > 0;
}

static inline bool
trip_is_valid(const Trip *trip)
{
	return !trip_is_overloaded(trip) && trip->duty.lateness == 0;
}

static inline bool
search_is_valid(const Search *search)
{
	return search->totals.overloaded == 0 && search->totals.late == 0;
}

/* The types that may not run it. */
static inline uint64_t
trip_barred(const Trip *trip)
{
	return trip->cargo.barred | trip->lock_barred;
}

/*
 * A trip's greatest reach, softened into the 8-norm of all its items', so that it falls a little
 * with each far item that leaves.  This takes the sum of their eighth powers.
 */
static inline double
soft_maximum(double remoteness)
{
	return sqrt(sqrt(sqrt(remoteness)));
}

#endif
