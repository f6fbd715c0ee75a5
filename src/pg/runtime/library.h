/*
 * library.h
 *	  The file that this library was loaded from, which a worker must load too.
 */
#ifndef PAPECP_PG_RUNTIME_LIBRARY_H
#define PAPECP_PG_RUNTIME_LIBRARY_H

#include "instance/task.h"

/* Differs from one build to the next that is installed. */
typedef struct LibraryIdentity
{
	uint64 inode;
	int64 size;
	int64 modified;
} LibraryIdentity;

/* Called once, when the library is loaded. */
extern void remember_library(void);

extern LibraryIdentity library_identity(void);
extern bool is_this_library(LibraryIdentity identity);

/* NULL once another build has been installed over it. */
extern const char *library_path(void);

/* Each process loads the library at another address, so a function travels as an offset. */
extern intptr_t function_offset(TaskFunction function);
extern TaskFunction function_at(intptr_t offset);

#endif
