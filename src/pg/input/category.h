/*
 * category.h
 *	  A category of goods.
 */
#ifndef PAPECP_PG_INPUT_CATEGORY_H
#define PAPECP_PG_INPUT_CATEGORY_H

#include "nodes/pg_list.h"

typedef struct Category
{
	const char *name;
	int32 rank;       /* among the categories, by name */
	List *compatible; /* itself and the others that it may ride with, by rank */
	List *requires;   /* the Key of each feature that its goods need */
	int32 rule;       /* its row of Instance.compatible while an instance is built; else NONE */
} Category;

#endif
