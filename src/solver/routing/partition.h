/*
 * partition.h
 *	  Cuts a day's routes and loose items into districts.
 */
#ifndef PAPECP_PARTITION_H
#define PAPECP_PARTITION_H

#include "solver/routing/transfer.h"

typedef struct Partition
{
	int32_t count;
	Selection *districts;
	int32_t *sizes; /* of each district, in items */
	int32_t *members;
} Partition;

/* By random cuts, so that each partition brings other routes together. */
extern Partition partition_plan(const Plan *plan, int32_t size);
extern void partition_free(Run *run, Partition *partition);

#endif
