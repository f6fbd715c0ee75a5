/*
 * timetable.h
 *	  The visits and the times of one duty, read from driving.h a third time.
 */
#ifndef PAPECP_TEST_TIMETABLE_H
#define PAPECP_TEST_TIMETABLE_H

#include "instance/instance.h"

#define MOST_TRIPS 8
#define MOST_STEPS 256

/* One driver's routes, in turn: one route, for a type without shifts.  None is empty. */
typedef struct DutyRoutes
{
	const int32_t *sequence;
	const PlanRoute *routes;
	int32_t count;
} DutyRoutes;

typedef enum StepKind
{
	STEP_DEPARTURE,
	STEP_VISIT,
	STEP_RELOAD,
	STEP_RETURN
} StepKind;

/* What a break may not interrupt, and the driving that leads to it. */
typedef struct Step
{
	StepKind kind;
	double driving;
	double stay;
	double ready_at;
	const int32_t *orders; /* those of a visit, or of the route that departs */
	int32_t count;
} Step;

typedef struct Timetable
{
	const Instance *instance;
	const Shift *shift; /* NULL for a type without shifts */
	double opens;       /* these three hold the depot's, the shift's and the driver's limits */
	double closes;
	double max_duration;

	bool blocked; /* it needs a leg that does not exist */
	double length;
	double route_lengths[MOST_TRIPS];
	int32_t step_count;
	Step steps[MOST_STEPS];
} Timetable;

/* One way to work a timetable.  A late driver drives on. */
typedef struct Timeline
{
	double end;
	double break_start;
	bool late; /* for a window, or for the break */
} Timeline;

/* Without the clock, any two orders have. */
extern bool have_same_windows(const Instance *instance, int32_t a, int32_t b);

/* How many of these orders, in visiting order, the first visit delivers. */
extern int32_t orders_in_first_visit(const Instance *instance, const int32_t *orders,
									 int32_t count);

/* The first moment from `time` on that is in a window of each order; infinite if there is none. */
extern double next_opening(const Driving *driving, const int32_t *orders, int32_t count,
						   double time);

/* For an instance with `driving`. */
extern void lay_out_timetable(Timetable *timetable, const Instance *instance, DutyRoutes duty);

/*
 * Does everything as soon as it may, with the break on the way to step `break_before`, unless that
 * is NONE.  If `starts` is given, it gets the time at which each step begins.
 */
extern Timeline follow_timetable(const Timetable *timetable, double leaving, int32_t break_before,
								 double *starts);

/* Of any schedule that keeps every rule of the clock, with a break if one is due; else infinite. */
extern double least_duration(const Timetable *timetable);

#endif
