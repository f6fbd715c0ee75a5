/*
 * settings.h
 *	  The configuration parameters, papecp.*.
 */
#ifndef PAPECP_SETTINGS_H
#define PAPECP_SETTINGS_H

extern int setting_max_orders;
extern int setting_max_memory; /* kilobytes */
extern bool setting_progress;

extern void define_settings(void);

#endif
