/*
 * schedule.h
 *	  Gives a duty its times: when it starts, which window each visit takes, and where it pauses.
 */
#ifndef PAPECP_CHECK_SCHEDULE_H
#define PAPECP_CHECK_SCHEDULE_H

#include "check/check.h"

/* A departure from the depot, a visit, or a route's end, with the leg that leads to it. */
typedef struct DutyStep
{
	bool departs;      /* it is a departure, and so never the last step */
	bool allows_break; /* on the way to it, or in the wait for it */
	double travel;
	const Window *windows; /* in which it may begin: at least one, rising and apart */
	int32_t window_count;
	double stay;

	/* The results. */
	double arrival;
	double begin;
	Window window; /* the one in which it begins, or else the last */
} DutyStep;

typedef struct DutyTimes
{
	int32_t break_step; /* the one before which the break falls, or NONE */
	double break_start;
	bool lacks_break; /* it needs one that fits nowhere, and is timed without it */
} DutyTimes;

/*
 * The first step has one window and no leg.  A step that cannot begin in time is as little
 * late as it can be.  The duty is as short as it can be, and among such starts first.  With
 * `early_up_to` above zero it starts earlier still, as long as it then costs no more and takes no
 * longer than that.
 */
extern DutyTimes schedule_duty(DutyStep *steps, int32_t count, const Shift *shift,
							   double early_up_to, const Host *host);

#endif
