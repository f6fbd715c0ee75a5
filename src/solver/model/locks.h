/*
 * locks.h
 *	  Checks the locked routes, and finds each a vehicle.
 */
#ifndef PAPECP_LOCKS_H
#define PAPECP_LOCKS_H

#include "solver/model/rules.h"

typedef struct Locks
{
	const Problem *problem; /* its rules; it has no items yet */
	Cargo *cargo;
	int32_t fleet_left[MAX_VEHICLES];
} Locks;

/* Fills Problem.lock_vehicle, or sets the outcome's verdict and culprit. */
extern Locks locks_open(const Problem *problem, const Instance *instance, Outcome *outcome);

/* Adds load at a stop and of a category that the lock has, if all locks still fit the fleet. */
extern bool locks_grow(Locks *locks, int32_t lock, const Item *load);

#endif
