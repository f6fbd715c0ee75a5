/*
 * common.h
 *	  What the checker's files share.
 */
#ifndef PAPECP_CHECK_COMMON_H
#define PAPECP_CHECK_COMMON_H

#include "check/check.h"

/* Lets the host cancel once in a few thousand steps of a loop. */
static inline void
check_pace(const Host *host, int64_t step)
{
	if (step % 4096 == 0)
		host->check_cancel(host->context);
}

/* An array of indexes, all NONE.  It has one to spare, since the host gives no empty blocks. */
static inline int32_t *
allocate_indexes(int32_t count, const Host *host)
{
	int32_t *indexes = host->allocate(host->context, sizeof(int32_t) * ((size_t) count + 1));

	for (int32_t i = 0; i < count; i++)
		indexes[i] = NONE;
	return indexes;
}

static inline int32_t
count_shifts(const Instance *instance)
{
	const Driving *driving = instance->driving;

	return driving != NULL && driving->timed ? driving->shift_count : 0;
}

static inline bool
works_shifts(const Instance *instance, int32_t type)
{
	return count_shifts(instance) > 0 && instance->driving->drivers[type].has_shifts;
}

static inline Fault
fault_at(const char *message, int32_t route, int32_t order)
{
	return (Fault){.message = message, .route = route, .order = order};
}

static inline Fault
no_fault(void)
{
	return fault_at(NULL, NONE, NONE);
}

/* A plan under review, with what its routes have shown so far. */
typedef struct PlanReview
{
	const Instance *instance;
	const InstancePlan *plan;
	const Host *host;
	int32_t *route_of; /* for each order; NONE when it is on no route */
	int32_t used[MAX_VEHICLES];
	int32_t *duties; /* on each shift */

	/* What the duties cost, at the least and at the most that the tolerance of times allows. */
	double least_duty_costs;
	double most_duty_costs;
} PlanReview;

/* A route's visits.  Both arrays of indexes have one more, where the last visit ends. */
typedef struct VisitList
{
	int32_t count;
	int32_t *first;        /* the place of each one's first order on the route */
	int32_t *first_window; /* of those that its orders have in common */
	Window *windows;
} VisitList;

typedef struct DrivenLeg
{
	Way way;
	double length;
	double duration; /* 0 without the clock */
} DrivenLeg;

/* visits.c.  The last corrects the report's stops, which come in as the distinct ones. */
extern VisitList form_visits(const Instance *instance, const int32_t *orders, int32_t count,
							 const Host *host);
extern void release_visits(const VisitList *list, const Host *host);
extern void count_visits(const Instance *instance, const int32_t *orders, int32_t count,
						 RouteReport *report, const Host *host);

/* legs.c */
extern DrivenLeg drive_leg(const Driving *driving, const Driver *driver, const Location *from,
						   const Location *to);

/* duty.c: fills a tour for each trip.  The instance has `driving`. */
extern void drive_duty(const Instance *instance, const DutyToCheck *duty, Tour *tours,
					   const Host *host);

/* route.c: which rules one type of vehicle breaks, with one visit alone on it, on its best shift.
 */
extern unsigned stop_violations(const Instance *instance, const int32_t *orders, int32_t count,
								int32_t vehicle, const Host *host);

/* route.c: whether a vehicle or a driver that the plan leaves idle can make this one visit. */
extern bool idle_vehicle_takes(const PlanReview *review, const int32_t *orders, int32_t count);

/* price.c: sets the report's bill and freight from its other figures. */
extern void price_route(const Instance *instance, const int32_t *orders, int32_t count,
						RouteReport *report, const Host *host);
extern double round_freight(const Instance *instance, double amount);
extern double unrounded_duty_cost(const Shift *shift, double duration);

/* sort.c: ascending.  `spare` has room for `count` keys; the result is in the array returned. */
extern uint64_t *check_sort(uint64_t *keys, uint64_t *spare, int32_t count, const Host *host);

/* These need routes that have passed.  The first two are in reasons.c. */
extern Fault verify_reasons(const PlanReview *review);
extern Fault verify_more_vehicles(const PlanReview *review);
extern Fault verify_bundles(const PlanReview *review);

#endif
