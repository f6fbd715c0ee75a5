/*
 * task.h
 *	  Work that a host may give to other processes.
 *
 * A task sees nothing but its input and a host of its own, so without a time limit its output is
 * the same wherever and whenever it runs.
 */
#ifndef PAPECP_TASK_H
#define PAPECP_TASK_H

#include <stdint.h>

#include "instance/host.h"

/* Aligned for a double.  They may be moved: solver/base/packing.h mends the pointers in them. */
typedef struct Bytes
{
	void *data;
	size_t size;
} Bytes;

/*
 * Should end within `seconds` unless that is negative.  It may unpack its input, and change it if
 * no other task has it.  The output is copied, and then all the memory that the task took is
 * reclaimed.
 */
typedef Bytes (*TaskFunction)(const Host *host, Bytes input, int64_t argument, double seconds);

typedef struct Task
{
	TaskFunction run;
	Bytes input;
	int64_t argument;        /* tells apart tasks that have the same input */
	double expected_seconds; /* a guess above zero; a time limit is shared in proportion to it */
	const char *subject;     /* what its progress is about; NULL for the same as the caller's */
	Bytes output;            /* set by Host.run_tasks, in the caller's host's memory */
} Task;

#endif
