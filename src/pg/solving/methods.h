/*
 * methods.h
 *	  Keeps the paper's methods from the rules that they do not know.
 */
#ifndef PAPECP_PG_SOLVING_METHODS_H
#define PAPECP_PG_SOLVING_METHODS_H

#include "pg/grouping/group.h"

/* Raises an error that names the first such rule. */
extern void refuse_unknown_rules(const Input *input, const List *groups);

#endif
