/*
 * locks.h
 *	  Reads what the orders of a lock say about its vehicle, and whether it is closed.
 */
#ifndef PAPECP_PG_READING_LOCKS_H
#define PAPECP_PG_READING_LOCKS_H

#include "pg/input/input.h"

/* Adds what the scanned order says to its lock's terms.  `columns` is by role. */
extern void read_lock_terms(const Input *input, const RowScan *scan, Column *const *columns,
							const Delivery *order, Key *lock);

/* Needs the orders' depots. */
extern void check_locked_vehicles(const Input *input);

#endif
