/*
 * categories.h
 *	  Reads the categories and which may ride together, and matches the orders to them.
 */
#ifndef PAPECP_PG_READING_CATEGORIES_H
#define PAPECP_PG_READING_CATEGORIES_H

#include "pg/input/input.h"

extern void assign_categories(Input *input);

#endif
