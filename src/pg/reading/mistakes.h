/*
 * mistakes.h
 *	  Points out what is valid in the set-up, but is likely to be a mistake.
 */
#ifndef PAPECP_PG_READING_MISTAKES_H
#define PAPECP_PG_READING_MISTAKES_H

#include "pg/input/input.h"

/* Needs the rates as they were read, before those of vehicles priced by zone are dropped. */
extern void point_out_mistakes(const Input *input);

#endif
