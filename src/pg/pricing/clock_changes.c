/*
 * clock_changes.c
 *	  Warns of routes that are out while the clocks change.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"
#include "utils/datetime.h"

#include "pg/pricing/clock_changes.h"

/* The zone's offset from UTC at a time of the wall clock. */
static int
zone_offset(DateADT day, double seconds)
{
	int whole = (int) fmin(seconds, MAX_SECONDS);
	struct pg_tm time = {.tm_hour = whole % SECS_PER_DAY / SECS_PER_HOUR,
						 .tm_min = whole % SECS_PER_HOUR / SECS_PER_MINUTE,
						 .tm_sec = whole % SECS_PER_MINUTE};

	j2date(day + POSTGRES_EPOCH_JDATE + whole / SECS_PER_DAY, &time.tm_year, &time.tm_mon,
		   &time.tm_mday);
	return DetermineTimeZoneOffset(&time, session_timezone);
}

/*
 * PostgreSQL reads a time in the hour that is skipped as one before the change, so the end is
 * looked at once more, an hour on, to see whether it exists.
 */
static bool
crosses_change(DateADT day, double start, double end)
{
	int offset = zone_offset(day, start);
	int later = zone_offset(day, end + SECS_PER_HOUR);

	return zone_offset(day, end) != offset || later < offset;
}

void
warn_of_clock_changes(const DayPlan *plan)
{
	Call *call = plan->input->call;
	DateADT day = plan_day(&call->request);
	ListCell *cell;

	if (!plan->input->timed)
		return;
	foreach (cell, plan->routes)
	{
		const PricedRoute *route = lfirst(cell);

		CHECK_FOR_INTERRUPTS();
		if (route->located == 0 ||
			!crosses_change(day, route->first_trip->report.tour.start, route->report.tour.end))
			continue;
		tell_caller(call, WARNING,
					psprintf("the clocks of time zone %s change before route %d is done",
							 pg_get_timezone_name(session_timezone), route->id),
					"Its times are counted as if they did not, so those after the change are off "
					"by as much.",
					"Move the windows after the change by the same amount, or let routes leave "
					"after it.");
		return;
	}
}
