/*
 * errands.h
 *	  Work on copies of plans, as tasks that the host may run side by side.
 *
 * An errand's result depends on nothing but its plan and its terms, so without a time limit it is
 * the same however many processes there are.
 */
#ifndef PAPECP_ERRANDS_H
#define PAPECP_ERRANDS_H

#include "instance/task.h"
#include "solver/model/plan.h"

typedef struct Errand
{
	TaskFunction task; /* one that only calls do_errand() */
	Plan *plan;        /* replaced by what the errand makes of its copy */
	void *terms;       /* likewise; they hold no pointers */
	size_t terms_size;
	double share; /* of the time */
} Errand;

/* Should end when the Run.now of the plan's problem reaches `until`. */
typedef void (*ErrandBody)(Plan *plan, void *terms, double until);

extern Bytes do_errand(const Host *host, Bytes input, double seconds, ErrandBody body);

/*
 * Ends by `until`.  Without a time limit the errands share the counted work up to then, and their
 * shares add up to 1.
 */
extern void run_errands(Run *run, Errand *errands, int32_t count, double until);

/* Whether errands on this plan would repay the copying, in so many seconds. */
extern bool errands_suit(const Plan *plan, double seconds);

#endif
