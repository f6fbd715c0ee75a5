/*
 * features.h
 *	  Reads the features that vehicles have and that goods require.
 */
#ifndef PAPECP_PG_READING_FEATURES_H
#define PAPECP_PG_READING_FEATURES_H

#include "pg/input/input.h"

/* The Key of each feature that the column names, in the call's memory. */
extern List *read_features(Input *input, const RowScan *scan, Column *column);

#endif
