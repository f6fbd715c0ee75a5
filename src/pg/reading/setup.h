/*
 * setup.h
 *	  What the readers of the set-up tables share.
 *
 * The tables' constraints refuse most nonsense on entry.  It is checked again because the solver
 * trusts its input, and a constraint can be dropped.
 */
#ifndef PAPECP_PG_READING_SETUP_H
#define PAPECP_PG_READING_SETUP_H

#include "pg/input/input.h"

/* The set-up table or its stand-in, to be scanned in the active snapshot. */
extern const Source *open_setup(Call *call, SetupPart part);

/*
 * A column that version 1.0 lacks.  It is NULL, and so reads as null, until the extension has been
 * updated, and for a role that was granted only the other columns.
 */
extern Column *newer_column(Input *input, const Source *table, const char *name);

/* Returns the value.  A null is out of range.  `row` names it in the error, and may be NULL. */
extern Numeric check_range(const char *row, const char *field, Numeric value, double lowest,
						   double highest);

/* An amount of money, kept in the call's memory.  A null gives the fallback. */
extern Numeric read_price(const Input *input, const RowScan *scan, const Column *column,
						  const char *row, Numeric fallback);

/* A whole number from `lowest` up.  A null gives the fallback. */
extern int32 read_setup_count(const RowScan *scan, const Column *column, const char *row,
							  int32 lowest, int32 fallback);

/* A time of day or a duration, in seconds.  A null gives the fallback. */
extern double read_setup_time(const RowScan *scan, Column *column, const char *row,
							  double fallback);

#endif
