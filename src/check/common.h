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
} PlanReview;

/* route.c: which rules one type of vehicle breaks, with these orders of one stop alone on it. */
extern unsigned stop_violations(const Instance *instance, const int32_t *orders, int32_t count,
								int32_t vehicle, const Host *host);

/* route.c: whether a vehicle that the plan leaves idle can run these orders of one stop. */
extern bool idle_vehicle_takes(const PlanReview *review, const int32_t *orders, int32_t count);

/* price.c: sets the report's bill and freight from its other figures. */
extern void price_route(const Instance *instance, const int32_t *orders, int32_t count,
						RouteReport *report, const Host *host);
extern double round_freight(const Instance *instance, double amount);

/* sort.c: ascending.  `spare` has room for `count` keys; the result is in the array returned. */
extern uint64_t *check_sort(uint64_t *keys, uint64_t *spare, int32_t count, const Host *host);

/* These need routes that have passed.  The first two are in reasons.c. */
extern Fault verify_reasons(const PlanReview *review);
extern Fault verify_more_vehicles(const PlanReview *review);
extern Fault verify_bundles(const PlanReview *review);

#endif
