/*
 * stopwatch.h
 *	  The time that a call has taken.
 */
#ifndef PAPECP_PG_BASE_STOPWATCH_H
#define PAPECP_PG_BASE_STOPWATCH_H

extern double monotonic_seconds(void);

#endif
