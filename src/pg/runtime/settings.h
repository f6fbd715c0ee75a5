/*
 * settings.h
 *	  The configuration parameters, papecp.*.
 */
#ifndef PAPECP_PG_RUNTIME_SETTINGS_H
#define PAPECP_PG_RUNTIME_SETTINGS_H

extern int setting_max_orders;
extern int setting_max_memory; /* kilobytes */
extern int setting_max_workers;
extern bool setting_progress;

extern void define_settings(void);

#endif
