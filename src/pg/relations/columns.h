/*
 * columns.h
 *	  Finds the columns of a source by name and by role, and checks their types.
 */
#ifndef PAPECP_PG_RELATIONS_COLUMNS_H
#define PAPECP_PG_RELATIONS_COLUMNS_H

#include "pg/relations/source.h"

/* These return NULL where there is no such column, unless they say "require". */
extern Column *column_at(const Source *source, AttrNumber number);
extern Column *column_named(const Source *source, const char *name);
extern Column *primary_key_column(const Source *source);
extern Column *require_column_named(const Source *source, const char *name);

/* The column that the `columns` option chose for the role, or else one with a usual name. */
extern Column *column_for(const Source *source, const Request *request, Role role);
extern void refuse_missing_column(const Source *source, const Request *request, Role role);

/* For a role that is switched off: any column of its name, since two of them do no harm. */
extern const Column *unused_column_for(const Source *source, const Request *request, Role role);

/* Has the caller the right to select it? */
extern bool may_select(const Column *column);

extern bool is_string_type(Oid type);
extern bool is_integer_type(Oid type);
extern bool is_number_type(Oid type);

extern void check_date_column(const Column *column);

/* These pass the column, or NULL, through. */
extern Column *check_number_column(Column *column);
extern Column *check_spatial_column(Column *column, const Postgis *postgis);
extern Column *check_time_column(Column *column);
extern Column *check_moment_column(Column *column); /* a time, an interval or a timestamp */
extern Column *check_boolean_column(Column *column);
extern Column *check_names_column(Column *column);

#endif
