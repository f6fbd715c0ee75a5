/*
 * tasks.h
 *	  Runs independent tasks through the host, or in turn where it has no means of its own.
 */
#ifndef PAPECP_TASKS_H
#define PAPECP_TASKS_H

#include "instance/task.h"

/* As Host.run_tasks.  The caller releases each output to the host. */
extern void run_tasks(const Host *host, Task *tasks, int count, double seconds);

#endif
