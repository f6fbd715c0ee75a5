/*
 * read.h
 *	  Reads the input of a call, step by step.
 */
#ifndef PAPECP_PG_READING_READ_H
#define PAPECP_PG_READING_READ_H

#include "pg/input/input.h"

/* Leaves the search path pinned. */
extern Input *read_input(Call *call);

#endif
