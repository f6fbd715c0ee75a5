/*
 * scratch.c
 *	  Memory for one turn of a loop.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/memutils.h"

#include "pg/base/scratch.h"

MemoryContext
begin_scratch(void)
{
	return AllocSetContextCreate(CurrentMemoryContext, "papecp scratch", ALLOCSET_DEFAULT_SIZES);
}

void
next_scratch(MemoryContext scratch)
{
	CHECK_FOR_INTERRUPTS();
	MemoryContextSwitchTo(scratch);
	MemoryContextReset(scratch);
}

void
end_scratch(MemoryContext scratch)
{
	MemoryContextSwitchTo(MemoryContextGetParent(scratch));
	MemoryContextDelete(scratch);
}
