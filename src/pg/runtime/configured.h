/*
 * configured.h
 *	  The value that an administrator gave a setting for this session.
 */
#ifndef PAPECP_PG_RUNTIME_CONFIGURED_H
#define PAPECP_PG_RUNTIME_CONFIGURED_H

/*
 * Sets it as PostgreSQL does when a session starts: from the configuration files, then from ALTER
 * DATABASE and ALTER ROLE.  The value keeps its source, so it yields to a reload and reaches the
 * workers like any other.  Outside a session, does nothing.
 */
extern void apply_configured_value(const char *name);

#endif
