/*
 * rights.h
 *	  Keeps a newer function from undoing a REVOKE on the older one whose work it does.
 */
#ifndef PAPECP_PG_RUNTIME_RIGHTS_H
#define PAPECP_PG_RUNTIME_RIGHTS_H

#include "fmgr.h"

/*
 * While the function called is open to PUBLIC, requires EXECUTE on the older function too.  That
 * one is the extension's first function of that name.
 */
extern void require_older_function(FunctionCallInfo fcinfo, const char *name);

#endif
