/*
 * loading.h
 *	  Makes a valid route of one of the master's columns.
 */
#ifndef PAPECP_BOUND_LOADING_H
#define PAPECP_BOUND_LOADING_H

#include "solver/bound/master/relaxation.h"

/*
 * Adds it to the plan, for the sake of `leader`, and returns its freight; 0 if there can be none.
 * It takes no item that is `done`, and marks there those that it takes or keeps from riding.
 */
extern double load_column(Plan *plan, const Relaxation *relaxation, const MasterColumn *column,
						  int32_t leader, uint64_t *done);

#endif
