/*
 * doubtful_legs.h
 *	  Warns of road times and distances that cannot be right.
 */
#ifndef PAPECP_PG_READING_DOUBTFUL_LEGS_H
#define PAPECP_PG_READING_DOUBTFUL_LEGS_H

#include "pg/input/input.h"

/* Needs the orders measured. */
extern void warn_of_doubtful_legs(const Input *input);

#endif
