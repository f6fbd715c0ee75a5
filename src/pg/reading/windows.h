/*
 * windows.h
 *	  Reads several windows from a text, as people type them.
 */
#ifndef PAPECP_PG_READING_WINDOWS_H
#define PAPECP_PG_READING_WINDOWS_H

#include "instance/driving.h"

#define MAX_WINDOWS 48

/*
 * The text is UTF-8.  Fills `windows`, rising and apart, and returns how many.  Returns 0 for a
 * text that cannot be read, that lists too many, or that has one which ends before it starts.
 */
extern int32 parse_windows(const char *text, Window *windows);

#endif
