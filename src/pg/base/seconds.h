/*
 * seconds.h
 *	  An interval as a number of seconds.
 */
#ifndef PAPECP_PG_BASE_SECONDS_H
#define PAPECP_PG_BASE_SECONDS_H

#include "datatype/timestamp.h"

/* A month counts as 30 days.  An infinite interval comes out as millions of years. */
extern double interval_seconds(const Interval *interval);

#endif
