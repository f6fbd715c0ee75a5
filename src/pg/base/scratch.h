/*
 * scratch.h
 *	  Memory for one turn of a loop.
 */
#ifndef PAPECP_PG_BASE_SCRATCH_H
#define PAPECP_PG_BASE_SCRATCH_H

/*
 * For a loop whose turns leave garbage.  Each next_scratch() checks for a cancel, frees the last
 * turn's garbage and makes the scratch context current; end_scratch() goes back to its parent.
 */
extern MemoryContext begin_scratch(void);
extern void next_scratch(MemoryContext scratch);
extern void end_scratch(MemoryContext scratch);

#endif
