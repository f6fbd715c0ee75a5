/*
 * configured.h
 *	  The value that an administrator gave a setting for this session.
 */
#ifndef PAPECP_PG_RUNTIME_CONFIGURED_H
#define PAPECP_PG_RUNTIME_CONFIGURED_H

/*
 * Looks where PostgreSQL does when a session starts: in the configuration files, then at ALTER
 * DATABASE and ALTER ROLE.  The last valid value counts.  Outside a session, returns the fallback.
 */
extern int configured_integer(const char *name, int unit_flags, int lowest, int highest,
							  int fallback);

#endif
