/*
 * locks.h
 *	  Checks the locked routes, and finds each a vehicle.
 */
#ifndef PAPECP_LOCKS_H
#define PAPECP_LOCKS_H

#include "solver/model/rules.h"

/*
 * Fills Problem.lock_vehicle, or sets the outcome's verdict and culprit.  It does not look at the
 * order of the visits, so with `driving` its vehicles are only a first guess.
 */
extern void find_lock_vehicles(Problem *problem, Outcome *outcome);

#endif
