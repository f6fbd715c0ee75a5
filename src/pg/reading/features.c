/*
 * features.c
 *	  Reads the features that vehicles have and that goods require.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/base/dictionary.h"
#include "pg/base/spelling.h"
#include "pg/reading/features.h"
#include "pg/relations/values.h"

List *
read_features(Input *input, const RowScan *scan, Column *column)
{
	List *features = NIL;
	ListCell *cell;

	foreach (cell, read_names(scan, column))
	{
		const char *spelling = spelling_of(lfirst(cell));
		MemoryContext previous;

		CHECK_FOR_INTERRUPTS();
		if (spelling[0] == '\0')
			continue;
		previous = MemoryContextSwitchTo(input->call->memory);
		features = lappend(features, dictionary_add(input->features, spelling, strlen(spelling)));
		MemoryContextSwitchTo(previous);
	}
	return features;
}
