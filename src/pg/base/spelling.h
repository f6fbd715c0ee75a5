/*
 * spelling.h
 *	  The form in which names match whatever their letter case and surrounding spaces.
 */
#ifndef PAPECP_PG_BASE_SPELLING_H
#define PAPECP_PG_BASE_SPELLING_H

extern char *spelling_of(const char *name);

#endif
