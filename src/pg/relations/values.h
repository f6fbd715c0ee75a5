/*
 * values.h
 *	  Reads the values of a scanned row as text, keys, numbers and times.
 */
#ifndef PAPECP_PG_RELATIONS_VALUES_H
#define PAPECP_PG_RELATIONS_VALUES_H

#include "utils/array.h"

#include "pg/base/dictionary.h"
#include "pg/relations/source.h"

/* A NULL column reads as null. */
extern bool is_null(const RowScan *scan, const Column *column);
extern char *read_text(const RowScan *scan, Column *column);
extern char *require_text(const RowScan *scan, Column *column);
extern Key *read_key(const RowScan *scan, Column *column, Dictionary *dictionary);
extern Numeric read_number(const RowScan *scan, const Column *column, MemoryContext memory);
extern double read_double(const RowScan *scan, const Column *column); /* must not be null */
extern double read_seconds(const RowScan *scan, const Column *column, double fallback);
extern bool read_flag(const RowScan *scan, const Column *column, bool fallback);

/* Seconds from midnight of a day.  A timestamp counts by the wall clock of the session's zone. */
extern double read_moment(const RowScan *scan, const Column *column, DateADT day, double fallback);

/* The elements of an array, or the parts of a text between its commas, as C strings. */
extern List *read_names(const RowScan *scan, Column *column);

/* As C strings, without its nulls. */
extern List *array_texts(ArrayType *array);

/* The bytes of a value's text that identify it: 7, 7.0 and 7.00 are one key. */
extern size_t identifying_length(const char *text, const Column *column);

/* For these, blank text is null too, as a spreadsheet's empty cell is. */
extern char *read_optional_text(const RowScan *scan, Column *column);
extern Key *read_optional_key(const RowScan *scan, Column *column, Dictionary *dictionary);

#endif
