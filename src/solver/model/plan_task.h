/*
 * plan_task.h
 *	  Work on copies of plans, as tasks that the host may run side by side.
 *
 * A task's result depends on nothing but its plan and its terms, so without a time limit it is
 * the same however many processes there are.
 */
#ifndef PAPECP_PLAN_TASK_H
#define PAPECP_PLAN_TASK_H

#include "instance/task.h"
#include "solver/model/plan.h"

typedef struct PlanTask
{
	TaskFunction run; /* one that only calls do_plan_task() */
	Plan *plan;       /* replaced by what the task makes of its copy */
	void *terms;      /* likewise; they hold no pointers */
	size_t terms_size;
	double share; /* of the time */
} PlanTask;

/* Should end when the Run.now of the plan's problem reaches `until`. */
typedef void (*PlanWork)(Plan *plan, void *terms, double until);

extern Bytes do_plan_task(const Host *host, Bytes input, double seconds, PlanWork body);

/*
 * Ends by `until`.  Without a time limit the tasks share the counted work up to then, and their
 * shares add up to 1.
 */
extern void run_plan_tasks(Run *run, PlanTask *plan_tasks, int32_t count, double until);

/* Whether tasks on this plan would repay the copying, in so many seconds. */
extern bool tasks_suit(const Plan *plan, double seconds);

#endif
