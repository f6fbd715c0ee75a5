/*
 * host.h
 *	  Gives the solver and the checker their memory, clock and cancel check.
 */
#ifndef PAPECP_PG_RUNTIME_HOST_H
#define PAPECP_PG_RUNTIME_HOST_H

#include "instance/host.h"

extern Host *create_host(void);

/* Frees all that the host gave out.  Progress notices will name the subject, unless it is NULL. */
extern void reset_host(Host *host, const char *subject);

#endif
