/*
 * service.h
 *	  Which of two plans serves more.
 */
#ifndef PAPECP_TEST_SERVICE_H
#define PAPECP_TEST_SERVICE_H

#include "sample.h"

/* What a plan leaves behind. */
typedef struct Shortfall
{
	int64_t quantity[MOST_PRIORITIES];
	int32_t empty_orders[MOST_PRIORITIES];
} Shortfall;

/* Counts an order that is on no route, unless it then goes at its spot price. */
extern void leave_out(Shortfall *shortfall, const Order *order);

extern Shortfall shortfall_of(const Instance *instance, const InstancePlan *plan);
extern bool serves_all(const Instance *instance, const InstancePlan *plan);

/* Both are positive when `a` serves more than `b`, and zero when they serve as much. */
extern int compare_shortfalls(const Shortfall *a, const Shortfall *b);
extern int compare_service(const Instance *instance, const InstancePlan *a, const InstancePlan *b);

#endif
