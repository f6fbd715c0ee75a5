/*
 * whole.h
 *	  Searches a plan that is small enough not to be cut into parts.
 */
#ifndef PAPECP_SEARCH_WHOLE_H
#define PAPECP_SEARCH_WHOLE_H

#include "solver/search/stage.h"

/* As search_plan(). */
extern void search_whole(Plan *current, Plan *best, Stage stage);

#endif
