/*
 * cooling.h
 *	  One cooling, whose hot part gives way to a relaxation where that does better.
 */
#ifndef PAPECP_AUTO_COOLING_H
#define PAPECP_AUTO_COOLING_H

#include "instance/task.h"
#include "solver/bound/bound.h"
#include "solver/search/stage.h"

/* It ends early at a plan that the bound settles. */
static inline Stage
cooling_until(const Bound *bound, double until)
{
	return (Stage){SAVE_FREIGHT, 0, 1, until, .enough = bound_enough(bound)};
}

/* For a plan that serves every item.  Where one cooling would settle early, it runs several. */
extern void cool(Plan *best, Stage stage);

/* For a PlanTask whose terms are the first Stage of a cooling.  It leaves the plan to go on from,
 * and sets the stage's `to` at how far that has cooled.
 */
extern Bytes cooling_task(const Host *host, Bytes input, int64_t argument, double seconds);

#endif
