/*
 * common.h
 *	  What the checker's files share.
 */
#ifndef PAPECP_CHECK_COMMON_H
#define PAPECP_CHECK_COMMON_H

#include "check/check.h"

/* What one vehicle is asked to take. */
typedef struct Cargo
{
	int64_t quantity;
	int64_t volume;
	double distance; /* the greatest */
} Cargo;

static inline void
cargo_add(Cargo *cargo, const Order *order)
{
	cargo->quantity += order->quantity;
	cargo->volume += order->volume;
	if (order->distance > cargo->distance)
		cargo->distance = order->distance;
}

/* Lets the host cancel once in a few thousand steps of a loop. */
static inline void
check_pace(const Host *host, int64_t step)
{
	if (step % 4096 == 0)
		host->check_cancel(host->context);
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

/* What check_plan has learnt from the routes, for the rules that span them. */
typedef struct Ledger
{
	int32_t *route_of; /* for each order; NONE when it is on no route */
	Cargo *cargo_of;   /* for each route */
	int32_t used[MAX_VEHICLES];
} Ledger;

/* vehicle.c: which of capacity, volume and rate the cargo breaks, and the price of the trip. */
extern unsigned cargo_violations(const Vehicle *vehicle, const Cargo *cargo);
extern double cargo_freight(const Vehicle *vehicle, const Cargo *cargo, int32_t stops);

/* sort.c: ascending.  `spare` has room for `count` keys; the result is in the array returned. */
extern uint64_t *check_sort(uint64_t *keys, uint64_t *spare, int32_t count, const Host *host);

/* bundles.c: orders that belong together do ride together, and none is left for a false reason. */
extern Fault check_bundles(const Instance *instance, const InstancePlan *plan, const Ledger *ledger,
						   const Host *host);

#endif
